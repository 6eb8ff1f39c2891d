"""Memory, arithmetic and containers for the compiled code."""
