"""The sparse LU factors of a basis: factorisation, FTRAN, BTRAN and updates."""
