"""Durable jobs: one store on SQLite or PostgreSQL, and two ways of handing its jobs to a pool."""
