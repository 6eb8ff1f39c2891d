"""Sparse LDL' factorisation of a quasi-definite matrix: ordering, symbolic and numeric phases."""

from simplexd.native.compiled import load_bundle

load_bundle("large")
