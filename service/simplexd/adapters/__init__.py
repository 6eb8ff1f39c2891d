"""Solving from other libraries' interfaces, in process or on a service."""
