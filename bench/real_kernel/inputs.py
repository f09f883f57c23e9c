"""Makes the files that the programs read. The stored counts depend on every byte of them."""

import random
import shutil
import subprocess
from collections.abc import Sequence
from pathlib import Path

from .host import CHECKOUT, PACKAGE, install
from .programs import Group, Program

SCRIPTS = {
    "groups.py": """\
groups = [[str(i * 7919 + g) for i in range(4000)] for g in range(60)]
for turn in range(400):
    sum(map(len, groups[int(60 * (turn * 0.618 % 1) ** 3)]))
""",
    "forks.py": """\
import posix
data = [bytearray(b'x') * 65536 for _ in range(250)]
for child in range(4):
    if posix.fork() == 0:
        for i, row in enumerate(data):
            row.count(b'y')
            if i % 4 == child: row[::512] = b'z' * 128
        posix._exit(0)
    posix.wait()
""",
    "queries.sql": """\
with recursive n(i) as (select 1 union all select i+1 from n where i<30000) \
select sum(length(note)) from n cross join t where id = 1 + (i*7919 % 283) * (i*104729 % 281);
select count(*) from t where note like '%77';
""",
}
CPP_UNIT = """\
#include <map>
#include <vector>
int f(std::map<int, std::vector<int>> m) { m[1].push_back(2); return m.size(); }
"""
SHOP = """\
create table t(id integer primary key, note text);
with recursive n(i) as (select 1 union all select i+1 from n where i<80000)
insert into t select i, printf('%0200d', i*i) from n
"""
SMALL_SOURCE = CHECKOUT / "tests/programs/pressure.c"
SMALL_FILE_BYTES = 6 << 20


def write_texts(folder: Path) -> None:
    rng = random.Random(2)
    words = ["".join(rng.choices("etaoinshrdlu", k=rng.randint(2, 9))) for _ in range(30000)]
    for name, lines, width in ("small.txt", 8000, 8), ("words.txt", 200000, 2):
        with open(folder / name, "w") as file:
            for _ in range(lines):
                print(
                    *(words[int(len(words) * rng.random() ** 3)] for _ in range(width)), file=file
                )


def write_real_inputs(folder: Path) -> None:
    write_texts(folder)
    for name, text in SCRIPTS.items():
        (folder / name).write_text(text)
    shutil.copytree(PACKAGE / "inputs", folder, dirs_exist_ok=True)
    with open(folder / "unit.ii", "w") as unit:
        preprocess = ["g++", "-E", "-P", "-xc++", "-"]
        subprocess.run(preprocess, input=CPP_UNIT, text=True, stdout=unit, check=True)
    (folder / "shop.db").unlink(missing_ok=True)
    subprocess.run(["sqlite3", folder / "shop.db", SHOP], check=True)


def write_small_inputs(folder: Path) -> None:
    subprocess.run(
        ["cc", "-O1", "-static", "-s", "-o", folder / "pressure", SMALL_SOURCE], check=True
    )
    (folder / "data").write_bytes(b"x" * SMALL_FILE_BYTES)


def is_stale(product: Path, *sources: Path) -> bool:
    return not product.exists() or any(s.stat().st_mtime > product.stat().st_mtime for s in sources)


def prepare_inputs(work: Path, programs: Sequence[Program]) -> Path:
    """Returns the folder of inputs, which is kept from one run to the next."""
    folder = work / "inputs"
    folder.mkdir(parents=True, exist_ok=True)
    groups = {program.group for program in programs}
    if groups - {Group.SMALL}:
        install("bench-linux")
        if is_stale(folder / "shop.db", Path(__file__), *(PACKAGE / "inputs").iterdir()):
            write_real_inputs(folder)
    if Group.SMALL in groups and is_stale(folder / "data", Path(__file__), SMALL_SOURCE):
        write_small_inputs(folder)
    return folder
