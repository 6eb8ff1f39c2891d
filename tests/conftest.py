import os
import signal
from importlib.util import find_spec
from pathlib import Path

import pytest

import bundler
from tests.support.cases import DATA
from tests.support.postgres import Postgres
from tests.support.server import Server, Worker
from tests.support.uncompiled import import_uncompiled


def refuse_a_stale_build():
    """Stop if the compiled code is not that of the sources, since the tests would say nothing."""
    tree = Path(find_spec("simplexd").origin).parents[2]
    if (tree / "setup.py").exists() and not bundler.is_built(tree):
        raise pytest.UsageError(f"The build in {tree} is older than its sources; run `make build`.")


def pytest_configure(config):
    refuse_a_stale_build()
    config.addinivalue_line("markers", "public_models: needs the folder named by SIMPLEXD_DATA")
    # A run in the background of a shell inherits an ignored SIGINT, and would pass it on to the
    # processes that the tests interrupt. A handled signal returns to its default in a new program.
    if signal.getsignal(signal.SIGINT) is signal.SIG_IGN:
        signal.signal(signal.SIGINT, signal.default_int_handler)


def pytest_report_header():
    build = "bounds-checked" if os.environ.get("SIMPLEXD_CHECKED") else "normal"
    return f"build: {build}; public models: {DATA or 'skipped, as SIMPLEXD_DATA is not set'}"


def pytest_collection_modifyitems(items):
    """Start the files that mostly wait first, so that the others fill the cores meanwhile."""
    items.sort(key=lambda item: item.path.parent.name not in ("faults", "jobs"))


def pytest_runtest_setup(item):
    if DATA is None and item.get_closest_marker("public_models"):
        pytest.skip("SIMPLEXD_DATA does not name a folder of public models")


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport(item):
    """With SIMPLEXD_NO_SKIPS a missing tool is a failure. The public models cannot be installed."""
    report = yield
    lacks_data = DATA is None and item.get_closest_marker("public_models")
    if report.skipped and os.environ.get("SIMPLEXD_NO_SKIPS") and not lacks_data:
        report.outcome = "failed"
    return report


@pytest.fixture(scope="session")
def server(tmp_path_factory):
    """A real server with default settings, for tests that leave it as they found it."""
    with Server(tmp_path_factory.mktemp("server"), "--workers", "2") as running:
        yield running


@pytest.fixture
def client(server):
    return server.client


def _starter(kind, folder):
    started = []

    def start(*arguments, wait=True, **options):
        started.append(kind(folder, *arguments, **options))
        return started[-1].start() if wait else started[-1].launch()

    yield start
    for running in started:
        running.stop()


@pytest.fixture
def start_server(tmp_path):
    yield from _starter(Server, tmp_path)


@pytest.fixture
def start_worker(tmp_path):
    yield from _starter(Worker, tmp_path)


@pytest.fixture(scope="session")
def postgres():
    if not Postgres.is_installed():
        pytest.skip("PostgreSQL is not installed (on Debian: apt-get install postgresql)")
    with Postgres() as running:
        yield running


@pytest.fixture(params=["sqlite", "postgresql"])
def database(request, tmp_path):
    """The URL of an empty database of each kind."""
    if request.param == "sqlite":
        return f"sqlite:///{tmp_path}/jobs.sqlite3"
    return request.getfixturevalue("postgres").new_database()


@pytest.fixture(scope="session")
def uncompiled(tmp_path_factory):
    """The package run from its .py files, which also opens the compiled classes to tests."""
    return import_uncompiled(tmp_path_factory.mktemp("uncompiled"))


def pytest_make_parametrize_id(val, argname):
    """Keep bytes out of test names: gzip stamps the time, and all processes must agree on names."""
    return argname if isinstance(val, bytes) else None
