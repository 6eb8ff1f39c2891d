#!/bin/sh
# Says plainly what the build needs and this machine lacks.
python="${PYTHON:-python3}"

missing() {
    echo "simplexd cannot be built: $1" >&2
    exit 1
}

command -v "$python" >/dev/null ||
    missing "there is no $python. Install Python 3.11 or later, or run: make PYTHON=/path/to/python"
"$python" -c 'import sys; sys.exit(sys.version_info < (3, 11))' ||
    missing "$("$python" -V 2>&1) is too old. Install 3.11 or later, and run: make PYTHON=/path/to/python"
"$python" -c 'import ensurepip, venv' 2>/dev/null ||
    missing "Python cannot make virtual environments. On Debian: apt-get install python3-venv"
compiler="${CC:-$("$python" -c 'import sysconfig; print(sysconfig.get_config_var("CC"))')}"
command -v "${compiler%% *}" >/dev/null ||
    missing "there is no C compiler (${compiler%% *}). On Debian: apt-get install gcc"
test -f "$("$python" -c 'import sysconfig; print(sysconfig.get_path("include"))')/Python.h" ||
    missing "Python's C headers are not installed. On Debian: apt-get install python3-dev"
