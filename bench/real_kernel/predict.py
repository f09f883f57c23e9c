"""Asks pagegrind what the kernel would count."""

import csv
import json
import subprocess
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from .cases import PAGE_KIB, Case, Comparison, model_counts
from .host import Failure

GUEST_MEMORY_KIB = 512 << 10  # stands for no limit
READ_AHEAD_KEYS: dict[str, Sequence[str]] = {"on": (), "off": ("page-cluster=0", "read-ahead=0")}


@dataclass(frozen=True)
class Sizes:
    """What `pagegrind size` answers."""

    peak_kib: int
    enough_kib: int
    least_kib: int


@dataclass(frozen=True)
class Predictor:
    pagegrind: Path
    model_keys: Sequence[str]
    options: Sequence[str]

    def compare(self, trace: Path, cases: Sequence[Case]) -> list[Comparison]:
        comparisons = []
        for read_ahead, keys in READ_AHEAD_KEYS.items():
            chosen = [case for case in cases if case.setup.read_ahead == read_ahead]
            if not chosen:
                continue
            sizes = sorted({case.limit_kib or GUEST_MEMORY_KIB for case in chosen})
            algorithms = sorted({case.setup.algorithm for case in chosen})
            table = self._ask(
                "replay",
                trace,
                keys,
                "--policy=" + ",".join(f"linux-{algorithm}" for algorithm in algorithms),
                "--memory=" + ",".join(f"{size}K" for size in sizes),
                "--csv=-",
            )
            rows = {
                (row["policy"], int(row["frames"])): row
                for row in csv.DictReader(table.splitlines())
            }
            for case in chosen:
                frames = (case.limit_kib or GUEST_MEMORY_KIB) // PAGE_KIB
                row = rows[f"linux-{case.setup.algorithm}", frames]
                comparisons.append(Comparison(case, model_counts(row), row["oom_killed"] == "true"))
        return comparisons

    def size(self, trace: Path) -> Sizes:
        answer = json.loads(self._ask("size", trace, [], "--json=-"))
        names = "peak_bytes", "enough_bytes", "least_without_swap_bytes"
        return Sizes(*(int(answer[name]) // 1024 for name in names))

    def _ask(self, verb: str, trace: Path, keys: Sequence[str], *options: str) -> str:
        model = "--model=" + ":".join(["linux", *keys, *self.model_keys])
        command = [str(self.pagegrind), verb, model, *options, *self.options, str(trace)]
        outcome = subprocess.run(command, capture_output=True, text=True)
        if outcome.returncode != 0:
            raise Failure(f"{' '.join(command)} failed:\n{outcome.stderr}")
        return outcome.stdout
