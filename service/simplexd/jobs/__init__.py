"""Durable jobs: storing them in SQLite or PostgreSQL, and running them on the worker pool."""
