"""A policy in Python, plotted against Linux's own. Usage: python clean_first.py OUT.png"""

import sys
from collections import OrderedDict

import matplotlib.pyplot as plt

import pagegrind


class CleanFirst(pagegrind.Policy):
    """LRU that sends a dirty page round once more, to save writes."""

    name = "clean-first"

    def __init__(self, context: pagegrind.Context) -> None:
        self.is_dirty = context.is_dirty
        self.spared: OrderedDict[int, bool] = OrderedDict()  # least recently used first

    def on_load(self, page: int, is_write: bool) -> None:
        self.spared[page] = False
        self.spared.move_to_end(page)

    on_hit = on_load

    def evict(self, incoming: int) -> int:
        page, was_spared = self.spared.popitem(last=False)
        while self.is_dirty(page) and not was_spared:
            self.spared[page] = True
            page, was_spared = self.spared.popitem(last=False)
        return page

    def on_unmap(self, page: int) -> None:
        self.spared.pop(page, None)


rows = pagegrind.replay(
    pagegrind.TRACES / "gedit.pgt", policy=["linux-mglru", CleanFirst], memory=["20%", "40%", "60%"]
)
print(rows)

table = rows.to_pandas()
table["memory, MiB"] = table["frames"] * table["page_size"] / 2**20
figure, panels = plt.subplots(1, 2, figsize=(9, 3.5), layout="constrained")
for panel, column in zip(panels, ["major_faults", "swap_outs"]):
    curves = table.pivot(index="memory, MiB", columns="policy", values=column)
    curves.plot(ax=panel, marker="o", title=column, ylim=0)
figure.savefig(sys.argv[1])
