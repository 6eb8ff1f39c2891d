"""Plan four weeks ahead, week after week: each week one period is added and one is dropped."""

import simplexd

DEMAND = [80, 95, 130, 150, 70, 60, 140, 160, 90, 85]
CAPACITY, MAKING, OVERTIME, HOLDING = 110, 10, 16, 1
HORIZON = 4


def new_week(week: int) -> dict:
    """The changes that add a week. Stock carries over from the one before."""
    made, extra, stock = f"made {week}", f"overtime {week}", f"stock {week}"
    terms = {made: 1, extra: 1, stock: -1} | ({f"stock {week - 1}": 1} if week else {})
    return {
        "variables": [made, extra, stock],
        "objective": {made: MAKING, extra: OVERTIME, stock: HOLDING},
        "bounds": {made: [0, CAPACITY]},
        "constraints": [{"name": f"balance {week}", "terms": terms, "equal": DEMAND[week]}],
    }


model = simplexd.Model({"c": []})
for week in range(HORIZON - 1):
    model.change(new_week(week))

spent = 0.0
for week in range(len(DEMAND)):
    if week + HORIZON <= len(DEMAND):
        model.change(new_week(week + HORIZON - 1))
    result = model.solve()
    plan = dict(zip(result.variable_names, result.solution, strict=True))
    made, extra, stock = (plan[f"{what} {week}"] for what in ("made", "overtime", "stock"))
    spent += MAKING * made + OVERTIME * extra + HOLDING * stock
    print(f"week {week}: make {made:g} and {extra:g} in overtime, keep {stock:g}")
    # The week is over. Its stock is now a fact, and the rest of it leaves the model.
    past = [f"made {week}", f"overtime {week}"] + ([f"stock {week - 1}"] if week else [])
    model.remove_rows(f"balance {week}")
    model.remove_columns(past)
    model.set_bounds(f"stock {week}", stock, stock)
print(f"total cost: {spent:g}")
