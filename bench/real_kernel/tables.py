"""Prints the kernel's counts beside the model's, and the errors."""

import itertools
import math
from collections.abc import Sequence
from dataclasses import replace

from .cases import (
    LIMITED_GOAL,
    SMALL_LIMITED_GOAL,
    SMALL_UNLIMITED_GOAL,
    UNLIMITED_GOAL,
    Comparison,
    Goal,
    Measure,
    error,
    median_and_nine_in_ten,
)
from .counts import SETUPS

Row = list[str]


def print_table(title: str, rows: Sequence[Row], labels: int = 1) -> None:
    """The first `labels` columns are text, and the others are figures."""
    widths = [max(map(len, column)) for column in zip(*rows)]
    print(f"\n{title}")
    for row in rows:
        cells = [
            cell.ljust(width) if column < labels else cell.rjust(width)
            for column, (cell, width) in enumerate(zip(row, widths))
        ]
        print("  ".join(cells).rstrip())


def limited(comparisons: Sequence[Comparison]) -> list[Comparison]:
    return [each for each in comparisons if each.case.limit_kib is not None]


def unlimited(comparisons: Sequence[Comparison]) -> list[Comparison]:
    return [each for each in comparisons if each.case.limit_kib is None]


def side_by_side(each: Comparison, measure: Measure) -> str:
    counts = f"{each.case.kernel(measure):.0f} {each.model[measure]:6.0f}"
    return f"{counts} killed" if each.oom_killed else f"{counts} {each.error(measure):5.2f}"


def print_cases(title: str, comparisons: Sequence[Comparison], measures: Sequence[Measure]) -> None:
    rows = [["program", "algorithm", "read-ahead", "limit", *(each.value for each in measures)]]
    for each in comparisons:
        case = each.case
        limit = "none" if case.limit_kib is None else f"{case.share}% {case.limit_kib}K"
        rows.append(
            [case.program.name, *case.setup, limit, *(side_by_side(each, m) for m in measures)]
        )
    if comparisons:
        print_table(f"{title}: the kernel's count, pagegrind's, and the error", rows, labels=4)


def print_every_case(comparisons: Sequence[Comparison], in_detail: bool) -> None:
    parts = [Measure.SWAP_INS, Measure.FILE_REFAULTS, Measure.ALL_FAULTS, Measure.FILE_WRITES]
    others = [Measure.MAJOR_FAULTS, Measure.FILE_WRITES]
    print_cases(
        "No limit",
        unlimited(comparisons),
        [*UNLIMITED_GOAL.measures, *(others if in_detail else [])],
    )
    print_cases(
        "Under a limit",
        limited(comparisons),
        [*LIMITED_GOAL.measures, *(parts if in_detail else [])],
    )


def error_row(label: str, errors: Sequence[Sequence[float]], goal: Goal | None) -> Row:
    summaries = [median_and_nine_in_ten(each) for each in errors]
    verdict = ""
    if goal:
        holds = all(
            median <= goal.median and most <= goal.nine_in_ten for median, most in summaries
        )
        bounds = [f"{bound:.2f}" for bound in (goal.median, goal.nine_in_ten) if bound < math.inf]
        verdict = f"{'within' if holds else 'MISSES'} {', '.join(bounds)}"
    return [label, str(len(errors[0])), *(f"{a:.2f}, {b:.2f}" for a, b in summaries), verdict]


def goal_rows(goal: Goal, parts: dict[str, list[Comparison]]) -> list[Row]:
    rows = [["", "cases", *(measure.value for measure in goal.measures), ""]]
    for label, part in parts.items():
        if part:
            rows.append(
                error_row(label, [[each.error(m) for each in part] for m in goal.measures], goal)
            )
    return rows


def print_verdicts(title: str, rows: Sequence[Row]) -> bool:
    print_table(f"{title}: the median error, and that which nine cases in ten stay within", rows)
    return not any(row[-1].startswith("MISSES") for row in rows)


def print_errors(title: str, comparisons: Sequence[Comparison]) -> bool:
    """Returns whether every error is within its goal."""
    under_limit = limited(comparisons)
    by_setup = {
        f"{setup.algorithm}, read-ahead {setup.read_ahead}": [
            each for each in under_limit if each.case.setup == setup
        ]
        for setup in SETUPS
    }
    rows = goal_rows(UNLIMITED_GOAL, {"no limit": unlimited(comparisons)})
    rows += goal_rows(LIMITED_GOAL, by_setup)
    for label, part in by_setup.items():
        pairs = [pair for each in part for pair in itertools.combinations(each.case.runs, 2)]
        if pairs:
            errors = [
                [error(one[m], other[m]) for one, other in pairs] for m in LIMITED_GOAL.measures
            ]
            rows.append(error_row(f"two runs of {label}", errors, None))
    return print_verdicts(title, rows)


def print_errors_by_program(comparisons: Sequence[Comparison]) -> bool:
    """Each small program tries one mechanism, so each must meet the goal's median on its own.

    A program has fewer than ten cases, so the bound for nine in ten is on all of them together.
    """
    parts: dict[str, list[Comparison]] = {}
    for each in comparisons:
        parts.setdefault(each.case.program.name, []).append(each)
    holds = True
    for title, goal, pick in (
        ("Small cases with no limit", SMALL_UNLIMITED_GOAL, unlimited),
        ("Small cases under a limit", SMALL_LIMITED_GOAL, limited),
    ):
        only_median = replace(goal, nine_in_ten=math.inf)
        rows = goal_rows(only_median, {name: pick(part) for name, part in parts.items()})
        rows += goal_rows(goal, {"all": pick(comparisons)})[1:]
        holds &= print_verdicts(title, rows)
    return holds
