"""Cut rolls to order by column generation: add the cutting pattern that the duals price best."""

import numpy as np

import simplexd

ROLL = 100
WIDTHS = np.array([42, 33, 27, 18, 11])
ORDERED = np.array([120, 260, 310, 200, 90])


def best_pattern(prices: np.ndarray) -> np.ndarray:
    """How many pieces of each width make the most valuable roll, by dynamic programming."""
    best = [np.zeros(len(WIDTHS))]
    for room in range(1, ROLL + 1):
        pieces = np.eye(len(WIDTHS))
        tried = [best[room - width] + pieces[k] for k, width in enumerate(WIDTHS) if width <= room]
        best.append(max([best[-1], *tried], key=lambda pattern: pattern @ prices))
    return best[-1]


# Start with one pattern for each width, which cuts nothing else.
model = simplexd.Model(
    {"c": np.ones(len(WIDTHS)), "A": np.diag(ROLL // WIDTHS), "row_lower": ORDERED}
)
while True:
    result = model.solve()
    pattern = best_pattern(result.duals)
    if pattern @ result.duals <= 1 + 1e-9:  # no pattern is worth more than the roll that it uses
        break
    print(f"{result.objective:8.2f} rolls; adding {pattern.astype(int)}")
    model.add_columns(1, pattern)
print(f"rolls needed: {result.objective:.2f}")
