"""Webhooks that tell a caller that its job has ended, following the Standard Webhooks spec."""
