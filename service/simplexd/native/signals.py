"""Letting compiled code run Python's signal handlers, so that Ctrl-C can interrupt it.

This file is the uncompiled version. Compiled code uses the equivalent in signals.pxd.
"""


def run_signal_handlers() -> int:
    """Run the handlers of pending signals, which may raise, for example KeyboardInterrupt.

    The interpreter does this by itself, so only the compiled version has anything to do.
    """
    return 0
