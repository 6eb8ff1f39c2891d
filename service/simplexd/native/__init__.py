"""Memory, arithmetic and containers for the compiled code. Importing this loads that code."""

from simplexd.native.compiled import load_bundles

load_bundles()
