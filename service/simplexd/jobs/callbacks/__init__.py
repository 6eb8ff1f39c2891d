"""Telling a caller that its job has ended, as Standard Webhooks lays down."""
