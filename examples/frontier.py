"""The frontier of cost against emissions for a power mix, from one sweep of the emission cap."""

import simplexd

# Cost and tonnes of CO2 for each MWh, and the most MWh.
PLANTS = {
    "coal": (30, 1.0, 700),
    "gas": (55, 0.4, 600),
    "biomass": (90, 0.1, 300),
    "wind": (10, 0, 250),
}

problem = {
    "objective": {name: cost for name, (cost, _, _) in PLANTS.items()},
    "constraints": [
        {"name": "demand", "terms": dict.fromkeys(PLANTS, 1), "equal": 1000},
        {
            "name": "emissions",
            "terms": {name: co2 for name, (_, co2, _) in PLANTS.items()},
            "upper": 0,
        },
    ],
    "bounds": {name: [0, most] for name, (_, _, most) in PLANTS.items()},
}
sweep = simplexd.solve(problem, sweep={"constraints": {"emissions": 1}, "from": 0, "to": 800}).sweep
for stretch in sweep.no_optimum:
    print(f"{stretch.status} below {stretch.high:g} tonnes")
for point in sweep.points:
    print(f"{point.t:g} tonnes cost {point.objective:g}")
