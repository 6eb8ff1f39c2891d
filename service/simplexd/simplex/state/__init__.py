"""A basis and all that follows from it, which the primal and the dual simplex both move."""
