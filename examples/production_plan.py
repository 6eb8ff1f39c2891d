"""A plan over four months, as a durable job; then a what-if from its basis, and one too many.

Usage: python production_plan.py [URL]
"""

import sys

import simplexd

MONTHS = ["january", "february", "march", "april"]
UNIT_COST = [10, 11, 14, 12]
CAPACITY = 120
STORAGE_COST = 1.5


def plan(demand):
    objective, constraints, bounds = {}, [], {}
    for index, month in enumerate(MONTHS):
        objective |= {f"make_{month}": UNIT_COST[index], f"store_{month}": STORAGE_COST}
        bounds[f"make_{month}"] = [0, CAPACITY]
        terms = {f"make_{month}": 1, f"store_{month}": -1}
        if index > 0:
            terms[f"store_{MONTHS[index - 1]}"] = 1
        constraints.append({"name": f"demand_{month}", "terms": terms, "equal": demand[index]})
    return {"objective": objective, "constraints": constraints, "bounds": bounds}


with simplexd.Client(sys.argv[1] if len(sys.argv) > 1 else "http://127.0.0.1:8000") as client:
    job = client.submit(plan([80, 100, 150, 90]))
    result = client.wait(job, timeout=60).result
    print(f"the plan costs {result.objective:g}")

    busier = client.solve(plan([80, 100, 155, 90]), basis=result.basis)
    print(f"five more in march: {busier.objective:g}, after {busier.stats.iterations} pivots")

    rush = client.solve(plan([80, 200, 150, 90]), conflict=True)
    print(f"a rush in february is {rush.status}:", *rush.conflict.constraints)
