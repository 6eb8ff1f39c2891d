"""Running Python's signal handlers from compiled code, which inlines signals.pxd instead."""


def run_signal_handlers() -> int:
    """Run the handlers of pending signals, which may raise, for example KeyboardInterrupt.

    The interpreter does this by itself, so only the compiled version has anything to do.
    """
    return 0
