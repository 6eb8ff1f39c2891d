"""Shipping from two plants to three stores, written as for SciPy's linprog."""

import numpy as np

from simplexd import linprog

cost = np.array([[4, 6, 9], [5, 3, 7]])  # per crate, from each plant to each store
supply = [60, 50]
demand = [30, 40, 35]

plants, stores = cost.shape
result = linprog(
    cost.ravel(),
    A_ub=np.kron(np.eye(plants), np.ones(stores)),
    b_ub=supply,
    A_eq=np.kron(np.ones(plants), np.eye(stores)),
    b_eq=demand,
)

print(f"total cost {result.fun:g}")
print(result.x.reshape(cost.shape))
print("one more crate at each plant would save", abs(result.ineqlin.marginals))
