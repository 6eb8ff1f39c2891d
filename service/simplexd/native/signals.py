"""Letting Python's signal handlers run. Compiled code inlines the twin in signals.pxd."""


def run_signal_handlers() -> int:
    """Raise what a pending signal's handler raises, such as KeyboardInterrupt.

    The interpreter does this by itself, so only the compiled twin has anything to do.
    """
    return 0
