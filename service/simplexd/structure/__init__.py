"""Methods for programs of a special shape: networks, wide and tall matrices, independent parts."""

from simplexd.native.compiled import load_bundle

load_bundle("large")
