"""A second opinion on a saved reply, worked out in fractions from the model and the reply alone.

This package shares no code with the solver or its verifier, so that one mistake cannot deceive
both. Start reading at `verdict.py`.
"""
