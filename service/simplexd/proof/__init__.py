"""Checking every verdict on the caller's own model."""
