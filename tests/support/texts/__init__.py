"""Seeded model texts, each with an independent account of what it states."""
