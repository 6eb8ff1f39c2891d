"""Verifying the optimum of an edited model by rechecking only what changed since the last solve."""
