"""What an operator sets and watches: settings, logs and metrics."""
