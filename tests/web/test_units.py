"""The page's geometry and numbers, tested without a browser."""

import shutil
import subprocess
from pathlib import Path

import pytest


@pytest.mark.skipif(not shutil.which("node"), reason="needs Node.js 20")
@pytest.mark.parametrize(
    "path", sorted(Path(__file__).parent.glob("units/*.js")), ids=lambda p: p.name
)
def test_a_module_of_the_page(path):
    run = subprocess.run(["node", "--test-reporter=tap", path], capture_output=True, text=True)
    assert run.returncode == 0 and "\nok 1 " in run.stdout, run.stdout + run.stderr
