#!/bin/sh
# Builds a manylinux wheel into dist/ for each Python that is named, and tries it where no compiler
# is at hand. auditwheel refuses a wheel that needs more of a system than its tag allows.
set -eu
tools=$(cd "${VENV:-.venv}/bin" && pwd)
for python in "$@"; do
    work=$(mktemp -d)
    trap 'rm -rf "$work"' EXIT
    mkdir "$work/source"
    tar -c --exclude='*.so' --exclude=__pycache__ --exclude='*.egg-info' \
        pyproject.toml setup.py bundler.py README.md service | tar -x -C "$work/source"
    "$python" -m venv "$work/building"
    "$work/building/bin/pip" install --quiet -c constraints.txt cython setuptools wheel
    "$work/building/bin/pip" wheel --quiet --no-build-isolation --no-deps -w "$work/plain" "$work/source"
    PATH="$tools:$PATH" auditwheel repair --strip -w "$work/repaired" "$work"/plain/*.whl

    "$python" -m venv "$work/using"
    "$work/using/bin/pip" install --quiet --only-binary :all: "$work"/repaired/*.whl
    for method in dual interior_point; do
        "$work/using/bin/simplexd" solve examples/bakery.lp --method $method | grep '^objective: 1900'
    done
    mkdir -p dist
    cp "$work"/repaired/*.whl dist/
    rm -rf "$work"
done
ls dist/*.whl
