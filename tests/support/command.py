"""Running the `simplexd` command."""

import subprocess
import sys


def simplexd_command(*arguments, **options):
    command = [sys.executable, "-m", "simplexd", *map(str, arguments)]
    return subprocess.run(command, capture_output=True, text=True, timeout=60, **options)
