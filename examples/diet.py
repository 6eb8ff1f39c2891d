"""The cheapest nourishing menu, and what each requirement costs. The data is made up."""

import simplexd

#        price, energy, protein, calcium; per serving
FOODS = {
    "oats": (0.30, 380, 13, 50),
    "milk": (0.25, 130, 8, 300),
    "beans": (0.45, 260, 16, 90),
    "eggs": (0.60, 150, 13, 55),
}
NEEDS = {"energy": 2200, "protein": 100, "calcium": 900}

problem = {
    "objective": {food: facts[0] for food, facts in FOODS.items()},
    "constraints": [
        {
            "name": name,
            "terms": {food: facts[place] for food, facts in FOODS.items()},
            "lower": need,
        }
        for place, (name, need) in enumerate(NEEDS.items(), start=1)
    ],
    "bounds": {food: [0, 4] for food in FOODS},
}
result = simplexd.solve(problem, ranging=True)

print(f"{result.status}: {result.objective:.2f} a day")
for food, servings, (low, high) in zip(FOODS, result.solution, result.ranging.cost, strict=True):
    print(f"{food:6} {servings:4.2f} servings, at any price from {low:.2f} to {high:.2f}")
for name, dual in zip(NEEDS, result.duals, strict=True):
    print(f"one more unit of {name} costs {dual:.4f}")
