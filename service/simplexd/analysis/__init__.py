"""What a caller may ask about a model: ranging, conflicts, other optima and reformulations."""
