"""Arithmetic on 64-bit words modulo a prime. montgomery.pxd has the same for compiled code."""


def modular_difference(first: int, second: int, prime: int) -> int:
    """Return first - second modulo `prime`, for two numbers that are both below it."""
    return (first - second) % prime


def montgomery_product(first: int, second: int, prime: int, reciprocal: int) -> int:
    """Return first * second / 2^64 modulo an odd `prime`. `reciprocal` is 1 / prime modulo 2^64."""
    product = first * second
    return ((product - (product * reciprocal % 2**64) * prime) >> 64) % prime
