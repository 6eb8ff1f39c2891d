"""The revised primal and dual simplex methods."""
