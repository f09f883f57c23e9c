"""The programs that are measured. Each runs in the folder of inputs, and may write to ../scratch.

The stored counts hold only for these exact command lines and inputs.
"""

import enum
from dataclasses import dataclass

from .host import Failure

ENVIRONMENT = {"LC_ALL": "C", "PYTHONHASHSEED": "0", "PERL_HASH_SEED": "0", "HOME": "/nonexistent"}


class Group(enum.Enum):
    TUNING = "tuning"
    HELD_OUT = "held-out"  # never looked at while the model is changed
    SMALL = "small"  # static, and quick enough for the test suite


@dataclass(frozen=True)
class Program:
    name: str
    command: tuple[str, ...]
    group: Group = Group.TUNING
    shares: tuple[int, ...] = (85, 70, 55)  # the limits, in percent of the unlimited peak


PYTHON = ("/usr/bin/python3.11", "-S", "-B")
SORT = ("/usr/bin/sort", "--parallel=1")
SQLITE = "/usr/bin/sqlite3"
CC1PLUS = "/usr/lib/gcc/x86_64-linux-gnu/12/cc1plus"
WORD_INDEX = "push @{$h{$_}},$. for split; END{print scalar @{$h{$_}} for sort keys %h}"
SMALL_CASES = ("loop", "hot-cold", "read-twice", "mapped-file", "copy-on-write", "write-file")

PROGRAMS = (
    # At 55% xz thrashes for minutes.
    Program("xz", ("/usr/bin/xz", "-6", "-T1", "-c", "small.txt"), shares=(85, 70)),
    Program("sort", (*SORT, "-S", "100M", "words.txt")),
    Program("python", (*PYTHON, "groups.py")),
    Program("perl", ("/usr/bin/perl", "-ne", WORD_INDEX, "small.txt")),
    Program("cc1plus", (CC1PLUS, "-quiet", "-O1", "-fpreprocessed", "unit.ii", "-o", "-")),
    Program("sqlite", (SQLITE, "-readonly", "shop.db", ".read queries.sql")),
    Program("forks", (*PYTHON, "forks.py")),
    Program("zstd-threads", ("/usr/bin/zstd", "-q", "-3", "-T3", "-B512K", "-c", "words.txt")),
    Program("sqlite-writer", (SQLITE, "../scratch/new.db", ".read writer.sql")),
    Program("sqlite-mapped", (SQLITE, "-readonly", "shop.db", ".read mapped.sql")),
    Program("lua", ("/usr/bin/lua5.4", "trees.lua"), Group.HELD_OUT),
    Program(
        "sort-spill",
        (*SORT, "-S", "4M", "-T", "../scratch", "-o", "../scratch/sorted", "words.txt"),
        Group.HELD_OUT,
    ),
    *(Program(case, ("./pressure", case), Group.SMALL, (80, 55)) for case in SMALL_CASES),
)


def choose(names: list[str]) -> list[Program]:
    """The programs and groups that are named; with no name, all but the small cases."""
    names = names or [Group.TUNING.value, Group.HELD_OUT.value]
    known = [group.value for group in Group] + [program.name for program in PROGRAMS]
    for name in names:
        if name not in known:
            raise Failure(f"no program or group is called {name!r}; there are {', '.join(known)}")
    return [each for each in PROGRAMS if each.name in names or each.group.value in names]
