"""Reporting each simplex pivot and tableau, using the user's variable and constraint names."""
