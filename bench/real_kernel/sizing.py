"""Holds the answers of `pagegrind size` to the kernel."""

from collections.abc import Sequence

from .cases import DAMPING, Case, Comparison, Measure, kernel_counts
from .counts import DEFAULT_SETUP, Least, Run
from .guest import Guest
from .host import Failure
from .predict import Sizes
from .programs import Program
from .tables import print_table

PEAK_TOLERANCE = 0.08
LEAST_TOLERANCE = 0.10
LEAST_SLACK_KIB = 1024
FAULTS_FACTOR = 2


def verdict(holds: bool) -> str:
    return "within" if holds else "MISSES"


def print_sizes(title: str, figures: Sequence[tuple[str, int, int, float]]) -> bool:
    """A figure is a program, the kernel's KiB, pagegrind's, and how far they may differ."""
    rows = [["program", "kernel", "pagegrind", "error", ""]]
    holds = [abs(model - kernel) <= allowed for _, kernel, model, allowed in figures]
    for (name, kernel, model, _), within in zip(figures, holds):
        rows.append([name, str(kernel), str(model), f"{model / kernel - 1:+.1%}", verdict(within)])
    print_table(title, rows)
    return all(holds)


def print_limits(answers: Sequence[tuple[Least, Sizes]]) -> bool:
    """Returns whether every peak and every least limit is within its tolerance."""
    peaks, leasts = [], []
    for kernel, model in answers:
        name = kernel.program
        peaks.append((name, kernel.peak_kib, model.peak_kib, PEAK_TOLERANCE * kernel.peak_kib))
        allowed = max(LEAST_TOLERANCE * kernel.runs_kib, LEAST_SLACK_KIB)
        leasts.append((name, kernel.runs_kib, model.least_kib, allowed))
    bound = f"{LEAST_TOLERANCE:.0%} or {LEAST_SLACK_KIB} KiB"
    holds = print_sizes(f"The peak in KiB, to be within {PEAK_TOLERANCE:.0%}", peaks)
    return print_sizes(f"The least KiB with no swap, to be within {bound}", leasts) and holds


def measure_at(guest: Guest, program: Program, sizes: Sizes, runs: int) -> Case:
    """Runs the program at the limit that pagegrind calls enough."""
    guest.configure(DEFAULT_SETUP)
    limit_kib = sizes.enough_kib
    counts = []
    for _ in range(runs):
        counters = guest.measure(program, limit_kib)
        run = Run.of(program.name, DEFAULT_SETUP, None, limit_kib, counters, guest.release)
        if run.status != 0:
            raise Failure(f"{program.name} ended with status {run.status} at {limit_kib} KiB")
        counts.append(kernel_counts(run))
    return Case(program, DEFAULT_SETUP, 100 * limit_kib // sizes.peak_kib, limit_kib, tuple(counts))


def print_faults(comparisons: Sequence[Comparison]) -> bool:
    """Returns whether the kernel's major faults are near enough to the prediction everywhere."""
    rows = [["program", "limit", "the kernel's runs", "their median", "pagegrind", ""]]
    all_hold = True
    for each in comparisons:
        case = each.case
        kernel, model = case.kernel(Measure.MAJOR_FAULTS), each.model[Measure.MAJOR_FAULTS]
        holds = model / FAULTS_FACTOR - DAMPING <= kernel <= model * FAULTS_FACTOR + DAMPING
        all_hold &= holds
        limit = f"{case.share}% {case.limit_kib}K"
        runs = " ".join(f"{run[Measure.MAJOR_FAULTS]:.0f}" for run in case.runs)
        rows.append(
            [case.program.name, limit, runs, f"{kernel:.0f}", f"{model:.0f}", verdict(holds)]
        )
    bound = f"{FAULTS_FACTOR} times, give or take {DAMPING}"
    print_table(f"Major faults at the limit that is enough, to be within {bound}", rows)
    return all_hold
