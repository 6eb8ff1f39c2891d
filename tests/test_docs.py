"""The README and the docs are held to the product: snippets run, and lists are whole."""

import json
import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

import simplexd
from simplexd.model.options import OPTION_NAMES
from simplexd.operations.settings import Settings
from tests.support.options import CHOICES

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]


def snippets(*languages):
    return [
        pytest.param(language, text, id=f"{page.stem}-{number}")
        for page in PAGES
        for number, (language, text) in enumerate(
            re.findall(r"^```(\w+)\n(.*?)^```", page.read_text(), re.MULTILINE | re.DOTALL)
        )
        if language in languages
    ]


@pytest.mark.parametrize(("language", "text"), snippets("python", "sh"))
def test_a_snippet_runs(server, tmp_path, language, text):
    (tmp_path / "examples").symlink_to(ROOT / "examples")
    text = text.replace("http://127.0.0.1:8000", server.url)
    if language == "sh":
        command = ["bash", "-ec", 'simplexd() { "$PYTHON" -m simplexd "$@"; }\n' + text]
    else:
        command = [sys.executable, "-c", text]
    environment = os.environ | {"PYTHON": sys.executable}
    run = subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, text=True)
    assert run.returncode == 0, run.stderr


@pytest.mark.parametrize(("language", "text"), snippets("json"))
def test_a_json_model_solves(language, text):
    assert simplexd.solve(json.loads(text)).status == "optimal"


@pytest.mark.parametrize(
    ("page", "words"),
    [
        ("operations", list(Settings.model_fields)),
        ("api", [*OPTION_NAMES, *(word for words in CHOICES.values() for word in words)]),
    ],
)
def test_every_setting_and_option_is_listed(page, words):
    text = (ROOT / "docs" / f"{page}.md").read_text()
    assert [word for word in words if f"`{word}`" not in text] == []


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_links_lead_somewhere(page):
    for path, anchor in re.findall(r"\]\(([^)#:]*)(?:#([^)]+))?\)", page.read_text()):
        target = page.parent / path if path else page
        assert target.exists()
        if anchor:
            headings = re.findall(r"^#+ (.+)", target.read_text(), re.MULTILINE)
            assert anchor in [heading.lower().replace(" ", "-") for heading in headings]
