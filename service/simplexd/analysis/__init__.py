"""What a caller may ask about a model: ranging, conflicts, other optima and reformulations."""

import simplexd.native  # noqa: F401  which puts the compiled modules in place
