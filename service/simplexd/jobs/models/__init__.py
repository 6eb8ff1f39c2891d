"""Stored models, which share the database of the jobs."""
