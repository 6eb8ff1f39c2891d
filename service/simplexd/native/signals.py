"""Letting Python's signal handlers run. Compiled code inlines the twin in signals.pxd."""


def run_signal_handlers() -> int:
    """Run the handlers of pending signals, which may raise, for example KeyboardInterrupt.

    The interpreter does this by itself, so only the compiled twin has anything to do.
    """
    return 0
