"""Draws the model's counts against the kernel's, for the cases under a limit."""

from collections.abc import Sequence
from pathlib import Path

import matplotlib
from matplotlib.figure import Figure

from .cases import DAMPING, LIMITED_GOAL, Comparison
from .programs import Group

COLOURS = {"mglru": "#0072b2", "classic": "#d55e00"}
NAMES = {"mglru": "MGLRU", "classic": "classic lists"}
MARK = {"marker": "o", "mec": "none"}
HELD_OUT_MARK = {"marker": "^", "mfc": "white"}
TICKS = {0: "0", 1000: "1k", 10_000: "10k", 100_000: "100k"}


def draw(comparisons: Sequence[Comparison], path: Path) -> None:
    # Text stays text, and the same counts give the same file.
    matplotlib.rcParams.update(
        {"svg.fonttype": "none", "svg.hashsalt": "pagegrind", "font.size": 10}
    )
    figure = Figure(figsize=(9.6, 3.9), layout="constrained")
    shown = [each for each in comparisons if each.case.limit_kib is not None]
    # With the damping added on a logarithmic scale, equal errors are equally far from the diagonal.
    counts = [max(c.model[m], c.case.kernel(m)) for c in shown for m in LIMITED_GOAL.measures]
    ends = [0.8 * DAMPING, 1.5 * (max(counts, default=0) + DAMPING)]
    for axes, measure in zip(figure.subplots(1, 3), LIMITED_GOAL.measures):
        for factor, grey in (LIMITED_GOAL.nine_in_ten, "0.94"), (LIMITED_GOAL.median, "0.85"):
            below, above = [end / factor for end in ends], [end * factor for end in ends]
            axes.fill_between(ends, below, above, color=grey, lw=0, label=f"within {factor} times")
        axes.plot(ends, ends, color="0.45", lw=0.6)
        for held_out in False, True:
            for algorithm, colour in COLOURS.items():
                points = [
                    (each.case.kernel(measure) + DAMPING, each.model[measure] + DAMPING)
                    for each in shown
                    if each.case.setup.algorithm == algorithm
                    and (each.case.program.group == Group.HELD_OUT) == held_out
                ]
                if points:
                    label = NAMES[algorithm] + (", held out" if held_out else "")
                    look = HELD_OUT_MARK if held_out else MARK
                    axes.plot(*zip(*points), ls="", ms=5, alpha=0.8, c=colour, label=label, **look)
        axes.set(xscale="log", yscale="log", aspect="equal", title=measure.value.capitalize())
        for axis in axes.xaxis, axes.yaxis:
            axis.set_ticks([tick + DAMPING for tick in TICKS], TICKS.values())
        axes.set(xlim=ends, ylim=ends, xlabel="counted by Linux")
        axes.minorticks_off()
        axes.spines[["top", "right"]].set_visible(False)
    figure.axes[0].set_ylabel("predicted by pagegrind")
    figure.get_layout_engine().set(rect=(0, 0.08, 1, 0.92))
    handles, labels = figure.axes[0].get_legend_handles_labels()
    figure.legend(
        handles,
        labels,
        loc="lower center",
        ncols=6,
        frameon=False,
        columnspacing=1,
        handletextpad=0.4,
    )
    figure.savefig(path, metadata={"Date": None, "Creator": None})
