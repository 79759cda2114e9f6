"""One chart: each speed-up that has a target, with that target marked."""
from pathlib import Path
from typing import Sequence

import matplotlib
from matplotlib.figure import Figure

from .findings import Line
from .tables import figure

STYLE = {"font.size": 9, "svg.fonttype": "none", "svg.hashsalt": "apsp2"}


def draw(lines: Sequence[Line], path: Path) -> None:
    ratios = [line.judged for line in lines]
    targets = [line.at_least or 1 for line in lines]
    places = range(len(lines))
    with matplotlib.rc_context(STYLE):
        chart = Figure(figsize=(4.5, 0.6 + 0.28 * len(lines)))
        axes = chart.subplots()
        axes.set_xscale("log")
        axes.barh(places, [ratio - 1 for ratio in ratios], left=1, height=0.6,
                  color=["#336791" if line.met else "#d9822b" for line in lines])
        axes.scatter(targets, places, marker="d", s=28, color="white", edgecolor="black",
                     zorder=3, clip_on=False, label="target")
        for place, ratio in zip(places, ratios):
            axes.text(1.2, place, figure(ratio, "×"), transform=axes.get_yaxis_transform(),
                      ha="right", va="center", weight="bold")
        axes.set_yticks(places, [line.label.replace("`", "") for line in lines])
        axes.set_xlim(min(1, *ratios), 1.3 * max(*ratios, *targets))
        axes.set_ylim(len(lines) - 0.4, -0.6)
        axes.set_xlabel("times faster (logarithmic)")
        axes.xaxis.set_major_formatter(lambda value, _: figure(value, "×"))
        axes.minorticks_off()
        axes.tick_params(axis="y", length=0, pad=6)
        axes.spines[["top", "right"]].set_visible(False)
        axes.legend(loc="lower right", bbox_to_anchor=(1, 1), frameon=False, borderaxespad=0)
        path.parent.mkdir(parents=True, exist_ok=True)
        chart.savefig(path, bbox_inches="tight", metadata={"Date": None})
