"""The pool of solver processes."""
