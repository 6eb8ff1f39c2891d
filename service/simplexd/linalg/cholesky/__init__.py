"""The sparse LDL' factorisation of a quasi-definite matrix: its ordering, layout and numbers."""

from simplexd.native.compiled import load_bundle

load_bundle("large")
