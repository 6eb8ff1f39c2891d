"""The largest flow through a network, on a running service. The duals show its bottleneck.

Usage: python network_flow.py [URL]
"""

import sys

import simplexd

CAPACITIES = {
    ("source", "a"): 10,
    ("source", "b"): 8,
    ("a", "b"): 3,
    ("a", "c"): 6,
    ("b", "d"): 9,
    ("c", "sink"): 10,
    ("d", "c"): 2,
    ("d", "sink"): 8,
}
PIPES = {f"{start}>{end}": (start, end) for start, end in CAPACITIES}


def net_inflow(node):
    return {
        pipe: 1 if end == node else -1
        for pipe, (start, end) in PIPES.items()
        if node in (start, end)
    }


problem = {
    "sense": "max",
    "variables": list(PIPES),
    "objective": net_inflow("sink"),
    "constraints": [{"name": node, "terms": net_inflow(node), "equal": 0} for node in "abcd"],
    "bounds": {pipe: [0, CAPACITIES[ends]] for pipe, ends in PIPES.items()},
}
with simplexd.Client(sys.argv[1] if len(sys.argv) > 1 else "http://127.0.0.1:8000") as client:
    result = client.solve(problem)

print(f"largest flow {result.objective:g}")
print(
    "bottleneck:",
    *(pipe for pipe, gain in zip(PIPES, result.reduced_costs, strict=True) if gain > 0),
)
