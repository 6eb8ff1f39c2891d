"""The state that the primal and the dual simplex share: basis, values and reduced costs."""
