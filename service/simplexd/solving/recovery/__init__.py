"""What the solver tries when a claim is in doubt, or its point does not hold in doubles."""
