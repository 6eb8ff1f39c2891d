"""The interior-point method, and the crossover that turns its point into a basis."""

from simplexd.native.compiled import load_bundle

load_bundle("large")
