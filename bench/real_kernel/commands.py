"""What each of bench/linux's commands does."""

import os
import re
import shutil
import subprocess
import sys
from argparse import Namespace
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import AbstractContextManager
from pathlib import Path

from . import sizing, tables
from .cases import Case, cases_of
from .counts import SETUPS, Run, Setup, read_least, read_runs, store, write_rows
from .guest import Guest, boot
from .host import CHECKOUT, PACKAGE, Failure, install, kernel_image, progress
from .inputs import prepare_inputs
from .measure import measure_least, measure_shares
from .predict import Predictor
from .programs import PROGRAMS, Group, Program, choose
from .record import record

STORED_LEAST = PACKAGE / "stored/least.csv"
TITLES = {
    Group.TUNING: "Programs that the model was tuned on",
    Group.HELD_OUT: "Programs that were held out",
}


def stored_counts(program: Program) -> Path:
    return PACKAGE / "stored" / f"{program.group.value}.csv"


def guest_for(
    options: Namespace, programs: Sequence[Program], files: Sequence[Path] = ()
) -> AbstractContextManager[Guest]:
    inputs = prepare_inputs(options.work, programs)
    return boot(options.kernel or kernel_image(options.work), inputs, programs, files)


def chosen_setups(options: Namespace) -> list[Setup]:
    return [Setup(a, r) for r in options.read_ahead for a in options.algorithm]


def gather_cases(options: Namespace, programs: Sequence[Program]) -> dict[Program, list[Case]]:
    setups = chosen_setups(options)
    cases = {}
    if options.stored:
        for program in programs:
            stored = cases_of(program, read_runs(stored_counts(program)))
            cases[program] = [case for case in stored if case.setup in setups]
            if not cases[program]:
                raise Failure(f"{stored_counts(program)} has no counts for {program.name}")
        return cases
    with guest_for(options, programs) as guest:
        for program in programs:
            runs = measure_shares(guest, program, setups, options.runs)
            store(options.work / "counts.csv", runs)
            cases[program] = cases_of(program, runs)
    return cases


def find_pagegrind(options: Namespace) -> Path:
    if not options.pagegrind:
        subprocess.run([CHECKOUT / "scripts/build"], stdout=sys.stderr, check=True)
    return Path(options.pagegrind or CHECKOUT / "build/bin/pagegrind").resolve(strict=True)


def gather_traces(
    options: Namespace, pagegrind: Path, programs: Sequence[Program]
) -> dict[Program, Path]:
    traces = {each: options.work / "traces" / f"{each.name}.pgt" for each in programs}
    missing = [each for each in programs if not (options.keep_traces and traces[each].exists())]
    inputs = prepare_inputs(options.work, missing)
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        list(pool.map(lambda each: record(pagegrind, inputs, each, traces[each]), missing))
    return traces


def record_traces(options: Namespace) -> int:
    for trace in gather_traces(options, find_pagegrind(options), choose(options.programs)).values():
        print(trace)
    return 0


def compare(options: Namespace) -> int:
    programs = choose(options.programs)
    predictor = Predictor(find_pagegrind(options), options.model_key, options.replay_option)
    traces = gather_traces(options, predictor.pagegrind, programs)
    cases = gather_cases(options, programs)
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        parts = pool.map(lambda each: predictor.compare(traces[each], cases[each]), programs)
        comparisons = [each for part in parts for each in part]

    if options.cases != "none":
        tables.print_every_case(comparisons, in_detail=options.cases == "detail")
    holds = True
    for group, title in TITLES.items():
        if part := [each for each in comparisons if each.case.program.group == group]:
            holds &= tables.print_errors(title, part)
    if small := [each for each in comparisons if each.case.program.group == Group.SMALL]:
        holds &= tables.print_errors_by_program(small)
    if not options.no_plot:
        install("python3-matplotlib")
        from .plot import draw  # only now is its library sure to be there

        path = options.plot or options.work / "linux.svg"
        draw(comparisons, path)
        print(f"\nThe plot is in {path}")
    return 0 if holds else 1


def check_size(options: Namespace) -> int:
    programs = choose(options.programs)
    known = {least.program: least for least in read_least(STORED_LEAST)}
    for program in programs:
        if program.name not in known:
            raise Failure(f"{STORED_LEAST} has no row for {program.name}")
    predictor = Predictor(find_pagegrind(options), options.model_key, options.replay_option)
    traces = gather_traces(options, predictor.pagegrind, programs)
    answers = {each: predictor.size(traces[each]) for each in programs}
    holds = sizing.print_limits([(known[each.name], answers[each]) for each in programs])
    if not options.stored:
        at_enough = []
        with guest_for(options, programs) as guest:
            for each in programs:
                case = sizing.measure_at(guest, each, answers[each], options.runs)
                at_enough += predictor.compare(traces[each], [case])
        holds &= sizing.print_faults(at_enough)
    return 0 if holds else 1


def measure(options: Namespace) -> int:
    programs = choose(options.programs)
    with guest_for(options, programs) as guest:
        for program in programs:
            if options.least:
                store(STORED_LEAST, [measure_least(guest, program)])
            else:
                store(stored_counts(program), measure_shares(guest, program, SETUPS, options.runs))
    return 0


def program_of(command: Sequence[str]) -> Program:
    """One of ours by its name, or any command."""
    for program in PROGRAMS:
        if [program.name] == command:
            return program
    found = shutil.which(command[0])
    if not found:
        raise Failure(f"{command[0]}: no such program")
    return Program(Path(found).name, (os.path.abspath(found), *command[1:]))


def run(options: Namespace) -> int:
    program = program_of(options.command)

    def results(guest: Guest) -> Iterator[Run]:
        for setup in chosen_setups(options):
            guest.configure(setup, swap=not options.no_swap)
            for limit_kib in options.limit:
                for _ in range(options.runs):
                    guest.shell(options.before)
                    if options.tracepoints:
                        guest.watch(options.tracepoints.split(","))
                    counters = guest.measure(program, limit_kib, options.seconds)
                    yield Run.of(program.name, setup, None, limit_kib, counters, guest.release)
                    for name, value in counters.items():
                        if value and options.counters and re.search(options.counters, name):
                            progress(f"  {name} {value}")
                    if options.tracepoints:
                        guest.show_events()
                    guest.shell(options.after)

    with guest_for(options, [program], options.file) as guest:
        write_rows(sys.stdout, Run, results(guest))
    return 0
