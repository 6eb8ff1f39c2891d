"""Proving a solve's outcome in rational arithmetic, from the basis that floating point found."""
