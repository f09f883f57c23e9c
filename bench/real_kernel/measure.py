"""The series of runs in the guest from which the stored counts come."""

import statistics
from collections.abc import Sequence

from .counts import DEFAULT_SETUP, UNLIMITED_SHARE, Least, Run, Setup
from .guest import Guest
from .host import Failure, progress
from .programs import Program

LIMIT_STEP_KIB = 256  # the kernel charges a cgroup in batches of this size
LEAST_STEP_KIB = 64
LEAST_PRECISION = 1.03
LEAST_PATIENCE_SECONDS = 5  # by the guest's clock; most programs take under one with no limit


def measure_shares(guest: Guest, program: Program, setups: Sequence[Setup], runs: int) -> list[Run]:
    """Runs with no limit and at each share of that peak; `runs` times where read-ahead is on."""

    def run(setup: Setup, share: int, limit_kib: int | None) -> Run:
        counters = guest.measure(program, limit_kib)
        result = Run.of(program.name, setup, share, limit_kib, counters, guest.release)
        case = f"{program.name}, {setup.algorithm}, read-ahead {setup.read_ahead}, {share}%"
        progress(f"{case}: {result.major_faults} major faults in {result.elapsed_ms} ms")
        if result.status != 0 and limit_kib is None:
            raise Failure(f"{program.name} ended in the guest with status {result.status}")
        return result

    results = []
    for setup in setups:
        guest.configure(setup)
        turns = range(runs if setup.read_ahead == "on" else 1)
        unlimited = [run(setup, UNLIMITED_SHARE, None) for _ in turns]
        results += unlimited
        peak_kib = statistics.median_low(each.peak_kib for each in unlimited)
        for share in program.shares:
            limit_kib = peak_kib * share // 100 // LIMIT_STEP_KIB * LIMIT_STEP_KIB
            results += [run(setup, share, limit_kib) for _ in turns]
    return results


def measure_least(guest: Guest, program: Program) -> Least:
    """Bisects for the lowest limit at which the program finishes with no swap."""
    guest.configure(DEFAULT_SETUP, swap=False)
    peak_kib = guest.measure(program, None)["memory.peak"] // 1024
    fails_kib, runs_kib = 0, peak_kib
    while runs_kib > max(fails_kib * LEAST_PRECISION, fails_kib + 2 * LEAST_STEP_KIB):
        limit_kib = (fails_kib + runs_kib) // 2 // LEAST_STEP_KIB * LEAST_STEP_KIB
        status = guest.measure(program, limit_kib, LEAST_PATIENCE_SECONDS)["status"]
        progress(f"{program.name}, no swap, {limit_kib} KiB: status {status}")
        if status == 0:
            runs_kib = limit_kib
        else:
            fails_kib = limit_kib
    return Least(program.name, peak_kib, fails_kib, runs_kib, LEAST_PATIENCE_SECONDS, guest.release)
