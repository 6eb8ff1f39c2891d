"""Linear algebra modulo a large prime, in which there is no round-off."""
