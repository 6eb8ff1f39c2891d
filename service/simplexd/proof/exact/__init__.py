"""Proving a verdict in rational arithmetic, from the basis that floating point found."""
