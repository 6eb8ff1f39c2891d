"""Reading algebraic models that are typed by hand, such as `max 3x + 2y s.t. x + y <= 4`.

The code calls this format typed algebra. docs/algebra.md has the grammar.
"""
