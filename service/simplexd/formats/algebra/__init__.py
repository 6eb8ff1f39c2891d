"""Reading typed algebra: models written by hand, such as `max 3x + 2y s.t. x + y <= 4`.

docs/algebra.md has the grammar.
"""
