"""The network simplex method, for programs that are minimum-cost flow problems."""
