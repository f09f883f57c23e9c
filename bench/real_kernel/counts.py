"""What the kernel counted in a run, and the CSV files that keep it."""

import csv
from collections import Counter
from collections.abc import Iterable
from dataclasses import asdict, dataclass, fields
from pathlib import Path
from typing import IO, Any, NamedTuple

ALGORITHMS = ("mglru", "classic")
UNLIMITED_SHARE = 100


class Setup(NamedTuple):
    algorithm: str
    read_ahead: str  # "on" is the kernel's default for files and for swap


SETUPS = [Setup(algorithm, read_ahead) for read_ahead in ("on", "off") for algorithm in ALGORITHMS]
DEFAULT_SETUP = Setup("mglru", "on")  # as Debian boots


@dataclass(frozen=True)
class Run:
    program: str
    algorithm: str
    read_ahead: str
    share: int | None
    limit_kib: int | None
    status: int
    peak_kib: int
    kernel_kib: int  # what the kernel still held after the program had ended
    swap_ins: int
    swap_outs: int
    major_faults: int
    all_faults: int
    file_refaults: int
    file_read_kib: int
    file_write_kib: int
    elapsed_ms: int | None  # by the guest's clock
    release: str  # of the kernel

    @staticmethod
    def of(
        program: str,
        setup: Setup,
        share: int | None,
        limit_kib: int | None,
        counters: Counter[str],
        release: str,
    ) -> "Run":
        return Run(
            program,
            setup.algorithm,
            setup.read_ahead,
            share,
            limit_kib,
            status=counters["status"],
            peak_kib=counters["memory.peak"] // 1024,
            kernel_kib=counters["memory.stat.kernel"] // 1024,
            swap_ins=counters["vmstat.pswpin"],
            swap_outs=counters["vmstat.pswpout"],
            major_faults=counters["memory.stat.pgmajfault"],
            all_faults=counters["memory.stat.pgfault"],
            file_refaults=counters["memory.stat.workingset_refault_file"],
            file_read_kib=counters["disk.sectors_read"] // 2,
            file_write_kib=counters["disk.sectors_written"] // 2,
            elapsed_ms=counters["clock.ms"],
            release=release,
        )


@dataclass(frozen=True)
class Least:
    """With no swap: the highest limit that was too low, and the lowest that was not."""

    program: str
    peak_kib: int
    fails_kib: int
    runs_kib: int
    seconds: int  # a run that took longer counted as a failure
    release: str


def read_rows(path: Path) -> list[dict[str, Any]]:
    def value(text: str) -> int | str | None:
        return int(text) if text.isdigit() else text or None

    if not path.exists():
        return []
    with open(path, newline="") as file:
        return [{name: value(text) for name, text in row.items()} for row in csv.DictReader(file)]


def read_runs(path: Path) -> list[Run]:
    return [Run(**row) for row in read_rows(path)]


def read_least(path: Path) -> list[Least]:
    return [Least(**row) for row in read_rows(path)]


def write_rows(file: IO[str], kind: type[Run] | type[Least], rows: Iterable[Run | Least]) -> None:
    writer = csv.DictWriter(file, [field.name for field in fields(kind)], lineterminator="\n")
    writer.writeheader()
    for row in rows:
        writer.writerow(asdict(row))
        file.flush()


def store(path: Path, rows: list[Run] | list[Least]) -> None:
    """Replaces the file's rows of the same programs, and keeps the others."""
    kind = type(rows[0])
    renewed = {row.program for row in rows}
    kept = [kind(**row) for row in read_rows(path) if row["program"] not in renewed]
    with open(path, "w", newline="") as file:
        write_rows(file, kind, [*kept, *rows])
