"""Changing a problem: each edit gives a new edition, which shares what it has not changed."""
