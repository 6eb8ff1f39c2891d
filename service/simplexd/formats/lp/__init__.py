"""Reading and writing CPLEX LP files."""
