"""Reporting each pivot, and each tableau, under the caller's names."""
