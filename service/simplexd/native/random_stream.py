"""Seeded pseudo-random numbers that are the same compiled and uncompiled."""

from __future__ import annotations

SEED_SPREAD = 2654435761  # spreads neighbouring seeds over the whole period


class RandomStream:
    """The Lehmer generator with multiplier 48271 (Park, Miller and Stockmeyer 1993)."""

    def __init__(self, seed: int) -> None:
        self.reseed(seed)

    def reseed(self, seed: int) -> None:
        """Start the stream again, from this seed."""
        self.state = 1 + (seed % 2147483646 + 1) * SEED_SPREAD % 2147483646

    def fraction(self) -> float:
        """Draw a uniform number between 0 and 1, both excluded."""
        self.state = self.state * 48271 % 2147483647
        return self.state / 2147483647.0

    def centred(self) -> float:
        """Draw a uniform random number between -1 and 1.

        This uses a cheaper and statistically weaker generator than the class's other draws do. The
        quality is still good enough for choosing random magnitudes and signs.
        """
        self.state = (self.state * 1664525 + 1013904223) & 0x7FFFFFFF
        return self.state / 1073741824.0 - 1.0
