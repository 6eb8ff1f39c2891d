"""What the solver tries when a solution fails verification, or is infeasible once rounded."""
