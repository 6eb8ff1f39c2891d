"""Requests and replies of Google's MathOpt REST API (protocol buffers as JSON), for LPs only."""
