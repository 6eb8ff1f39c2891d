"""Checking and explaining an answer on the caller's own model."""
