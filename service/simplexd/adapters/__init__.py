"""Adapters that let code written for other libraries, such as SciPy or Pyomo, use simplexd.

The problem is solved either in the calling process or by a remote simplexd service.
"""
