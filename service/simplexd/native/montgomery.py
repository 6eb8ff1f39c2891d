"""Montgomery's product of 64-bit words. montgomery.pxd has the same function for compiled code."""


def montgomery_product(first: int, second: int, prime: int, reciprocal: int) -> int:
    """Return first * second / 2^64 modulo an odd `prime`. `reciprocal` is 1 / prime modulo 2^64."""
    product = first * second
    return ((product - (product * reciprocal % 2**64) * prime) >> 64) % prime
