"""The steps common to every solve, and the calls that start one in the caller's process."""

from simplexd.native.compiled import load_bundle

load_bundle("solving")
