"""The performance profile of Dolan and Moré (2002)."""

from pathlib import Path

import matplotlib
import numpy as np
from matplotlib.figure import Figure


def plot_profile(seconds: dict[str, list[float]], title: str, path: Path) -> None:
    """For each solver, the share of models that it solved within a factor of the fastest."""
    fastest = np.min(list(seconds.values()), axis=0)
    fastest[np.isinf(fastest)] = 1.0  # a model that nobody solved
    ratios = {solver: np.sort(np.array(each) / fastest) for solver, each in seconds.items()}
    widest = 1.1 * max(each[np.isfinite(each)].max(initial=2) for each in ratios.values())
    figure = Figure(figsize=(6, 3.6), layout="tight")
    axes = figure.subplots()
    for solver, each in ratios.items():
        solved = each[np.isfinite(each)]
        shares = np.r_[0 : len(solved) + 1, len(solved)] / len(each)
        axes.step(np.r_[1, solved, widest], shares, where="post", label=solver)
    axes.set_xscale("log", base=2)
    axes.xaxis.set_major_formatter("{x:g}")
    axes.set(xlim=(1, widest), ylim=(0, 1.02), title=title)
    axes.set(xlabel="time, as a multiple of the fastest solver's", ylabel="share of models")
    axes.grid(alpha=0.3)
    axes.legend(loc="lower right")
    path.parent.mkdir(parents=True, exist_ok=True)
    with matplotlib.rc_context({"svg.fonttype": "none"}):
        figure.savefig(path, metadata={"Date": None, "Creator": None})
