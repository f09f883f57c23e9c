"""The command line of bench/linux."""

import argparse
import os
import re
import subprocess
import sys
from collections.abc import Callable
from pathlib import Path

from . import commands
from .counts import ALGORITHMS
from .guest import PATIENCE_SECONDS
from .host import CHECKOUT, Failure
from .programs import PROGRAMS, Group

NAMES = ", ".join([*(group.value for group in Group), *(program.name for program in PROGRAMS)])


def positive(text: str) -> int:
    if not text.isdecimal() or int(text) == 0:
        raise argparse.ArgumentTypeError(f"{text!r} is not a whole number above 0")
    return int(text)


def limits_kib(text: str) -> list[int | None]:
    def limit_kib(word: str) -> int | None:
        if size := re.fullmatch(r"([1-9][0-9]*)([KM])", word):
            return int(size[1]) * (1024 if size[2] == "M" else 1)
        if word != "max":
            raise argparse.ArgumentTypeError(f"{word!r} is not a limit such as 9472K, 12M or max")
        return None

    return [limit_kib(word) for word in text.split(",")]


def some_of(*choices: str) -> Callable[[str], list[str]]:
    def parse(text: str) -> list[str]:
        if not set(text.split(",")) <= set(choices):
            raise argparse.ArgumentTypeError(f"{text!r} is not a list of {' and '.join(choices)}")
        return text.split(",")

    return parse


def add_work(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--work",
        type=lambda text: Path(text).resolve(),
        default=CHECKOUT / "build-linux",
        metavar="FOLDER",
        help="keeps the kernel, inputs and traces (default: build-linux)",
    )


def add_guest(parser: argparse.ArgumentParser, runs: int) -> None:
    add = parser.add_argument
    add("--kernel", type=Path, metavar="VMLINUZ", help="boot this kernel instead of Debian's")
    add(
        "--runs", type=positive, default=runs, metavar="N", help=f"runs of a case (default: {runs})"
    )


def add_programs(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "programs", nargs="*", metavar="NAME", help=f"{NAMES} (default: the first two)"
    )


def add_setups(parser: argparse.ArgumentParser, algorithms: str, read_ahead: str) -> None:
    for flag, choices, default in (
        ("--algorithm", ALGORITHMS, algorithms),
        ("--read-ahead", ("on", "off"), read_ahead),
    ):
        summary = f"{' or '.join(choices)}, or both (default: {default})"
        parser.add_argument(
            flag, type=some_of(*choices), default=default, metavar="LIST", help=summary
        )


def add_record(parser: argparse.ArgumentParser) -> None:
    add_programs(parser)
    add = parser.add_argument
    add("--keep-traces", action="store_true", help="record only what has no trace yet")
    add(
        "--pagegrind",
        default=os.environ.get("PAGEGRIND"),
        metavar="FILE",
        help="use this program, and build none",
    )


def add_prediction(parser: argparse.ArgumentParser) -> None:
    add_record(parser)
    add_guest(parser, runs=3)
    add = parser.add_argument
    add("--stored", action="store_true", help="take the stored counts, and boot no kernel")
    add("--model-key", action="append", default=[], metavar="KEY=VALUE", help="add to --model")
    add(
        "--replay-option",
        action="append",
        default=[],
        metavar="OPTION",
        help="pass to pagegrind, as in --replay-option=--device=ssd",
    )


def add_compare(parser: argparse.ArgumentParser) -> None:
    add_prediction(parser)
    add_setups(parser, algorithms="mglru,classic", read_ahead="on,off")
    add = parser.add_argument
    add(
        "--cases",
        choices=["none", "brief", "detail"],
        default="brief",
        help="how to list the cases",
    )
    add("--plot", type=Path, metavar="FILE", help="default: linux.svg in the work folder")
    add("--no-plot", action="store_true", help="draw no plot")


def add_measure(parser: argparse.ArgumentParser) -> None:
    add_programs(parser)
    parser.add_argument("--least", action="store_true", help="find the least limit with no swap")
    add_guest(parser, runs=3)


def add_run(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("command", nargs="+", metavar="WORD", help="a program's name, or any command after --")
    add("--limit", type=limits_kib, default="max", metavar="LIST", help="such as max,12M,9472K")
    add_setups(parser, algorithms="mglru", read_ahead="on")
    add("--no-swap", action="store_true", help="turn swap off")
    add(
        "--seconds",
        type=positive,
        default=PATIENCE_SECONDS,
        metavar="N",
        help="kill it after so long",
    )
    add(
        "--file",
        type=Path,
        action="append",
        default=[],
        help="copy into the guest's current folder",
    )
    add(
        "--counters",
        metavar="REGEX",
        help="show these of memory.stat, cpu.stat and the growth of /proc/vmstat; . shows all",
    )
    add("--tracepoints", metavar="LIST", help="show these events, such as vmscan:*,filemap:*")
    add("--before", default="", metavar="LINE", help="for the guest's shell, before each run")
    add("--after", default="", metavar="LINE", help="the same, after each run")
    add_guest(parser, runs=1)


VERBS = {
    "compare": (
        add_compare,
        commands.compare,
        "the default: compare pagegrind with the kernel, and exit with 1 if an error is too large",
    ),
    "size": (add_prediction, commands.check_size, "the same for the answers of `pagegrind size`"),
    "record": (add_record, commands.record_traces, "only record the programs' traces"),
    "measure": (add_measure, commands.measure, "renew the stored counts"),
    "run": (add_run, commands.run, "run one program in the guest, and print its counts as CSV"),
}


def main(words: list[str]) -> int:
    parser = argparse.ArgumentParser(
        prog="bench/linux", description="Holds pagegrind's model of Linux to a real kernel in QEMU."
    )
    verbs = parser.add_subparsers(required=True)
    for name, (add_options, action, summary) in VERBS.items():
        verb = verbs.add_parser(name, help=summary, description=summary)
        verb.set_defaults(action=action)
        add_options(verb)
        add_work(verb)
    if not words or words[0] not in (*VERBS, "-h", "--help"):
        words = ["compare", *words]
    options = parser.parse_args(words)
    try:
        return int(options.action(options))
    except (Failure, OSError, subprocess.CalledProcessError) as failure:
        print(f"bench/linux: {failure}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        return 130
