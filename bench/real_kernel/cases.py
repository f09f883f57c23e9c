"""A case is a program, a setup and a limit. This says what is compared in it, and how."""

import enum
import math
import statistics
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace

from .counts import UNLIMITED_SHARE, Run, Setup
from .host import progress
from .programs import Program

PAGE_KIB = 4
DAMPING = 200  # added to both counts, so that 3 against 30 is no large error


class Measure(enum.Enum):
    PEAK = "peak pages"
    ALL_FAULTS = "all faults"
    FILE_READS = "file reads"
    FILE_WRITES = "file writes"
    MAJOR_FAULTS = "major faults"
    READ_BACK = "read back"
    SWAP_OUTS = "swap-outs"
    SWAP_INS = "swap-ins"
    FILE_REFAULTS = "file refaults"


Counts = Mapping[Measure, float]


@dataclass(frozen=True)
class Goal:
    """What the errors of some measures must stay within."""

    measures: tuple[Measure, ...]
    median: float
    nine_in_ten: float


UNLIMITED_GOAL = Goal((Measure.PEAK, Measure.ALL_FAULTS, Measure.FILE_READS), 1.05, 1.15)
LIMITED_GOAL = Goal((Measure.MAJOR_FAULTS, Measure.READ_BACK, Measure.SWAP_OUTS), 1.3, 2.5)

# The small cases have the same bounds on other measures. With no limit some of them read so little
# that the disk's other 50 pages (directories, the guest's shell) would hide the model's error.
# And the kernel's count of file refaults can miss most of the pages that it reads again.
SMALL_UNLIMITED_GOAL = replace(
    UNLIMITED_GOAL, measures=(Measure.PEAK, Measure.ALL_FAULTS, Measure.FILE_WRITES)
)
SMALL_LIMITED_GOAL = replace(
    LIMITED_GOAL,
    measures=(Measure.MAJOR_FAULTS, Measure.SWAP_INS, Measure.SWAP_OUTS, Measure.FILE_READS),
)


def kernel_counts(run: Run) -> Counts:
    return {
        Measure.PEAK: run.peak_kib / PAGE_KIB,
        Measure.ALL_FAULTS: run.all_faults,
        Measure.FILE_READS: run.file_read_kib / PAGE_KIB,
        Measure.FILE_WRITES: run.file_write_kib / PAGE_KIB,
        Measure.MAJOR_FAULTS: run.major_faults,
        Measure.READ_BACK: run.swap_ins + run.file_refaults,
        Measure.SWAP_OUTS: run.swap_outs,
        Measure.SWAP_INS: run.swap_ins,
        Measure.FILE_REFAULTS: run.file_refaults,
    }


def model_counts(row: Mapping[str, str]) -> Counts:
    return {
        Measure.PEAK: int(row["peak_pages"]),
        Measure.ALL_FAULTS: int(row["major_faults"]) + int(row["minor_faults"]),
        Measure.FILE_READS: int(row["file_reads"]),
        Measure.FILE_WRITES: int(row["file_writes"]),
        Measure.MAJOR_FAULTS: int(row["major_faults"]),
        Measure.READ_BACK: int(row["swap_ins"]) + int(row["file_refaults"]),
        Measure.SWAP_OUTS: int(row["swap_outs"]),
        Measure.SWAP_INS: int(row["swap_ins"]),
        Measure.FILE_REFAULTS: int(row["file_refaults"]),
    }


@dataclass(frozen=True)
class Case:
    program: Program
    setup: Setup
    share: int
    limit_kib: int | None
    runs: tuple[Counts, ...]

    def kernel(self, measure: Measure) -> float:
        return statistics.median(run[measure] for run in self.runs)


@dataclass(frozen=True)
class Comparison:
    case: Case
    model: Counts
    oom_killed: bool

    def error(self, measure: Measure) -> float:
        # The kernel finished the run, so a model that kills the program has no count to show.
        return (
            math.inf if self.oom_killed else error(self.model[measure], self.case.kernel(measure))
        )


def cases_of(program: Program, runs: Iterable[Run]) -> list[Case]:
    own = [run for run in runs if run.program == program.name]
    if killed := sum(run.status != 0 for run in own):
        progress(
            f"{program.name}: the kernel killed {killed} of {len(own)} runs; they are left out"
        )
    repeats: dict[tuple[Setup, int], list[Run]] = defaultdict(list)
    for run in own:
        if run.status == 0:
            repeats[Setup(run.algorithm, run.read_ahead), run.share or UNLIMITED_SHARE].append(run)
    cases = []
    for (setup, share), same in repeats.items():
        limits = [run.limit_kib for run in same if run.limit_kib is not None]
        limit_kib = statistics.median_low(limits) if limits else None
        cases.append(Case(program, setup, share, limit_kib, tuple(map(kernel_counts, same))))
    return cases


def error(one: float, other: float) -> float:
    return (max(one, other) + DAMPING) / (min(one, other) + DAMPING)


def median_and_nine_in_ten(errors: Sequence[float]) -> tuple[float, float]:
    return statistics.median(errors), sorted(errors)[math.ceil(len(errors) * 9 / 10) - 1]
