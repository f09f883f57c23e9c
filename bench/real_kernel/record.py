"""Records a program on this machine, in surroundings as like the guest's as they can be."""

import os
import shutil
import subprocess
import tempfile
from pathlib import Path

from .host import Failure, progress
from .programs import ENVIRONMENT, Group, Program
from .root import build_root

# QEMU's processor has none of these, and glibc picks its string functions by them.
MISSING_FEATURES = "AVX AVX2 AVX_Fast_Unaligned_Load BMI2 ERMS FMA SSE4_1 SSE4_2 SSSE3".split()
GUEST_ENVIRONMENT = ENVIRONMENT | {
    "GLIBC_TUNABLES": "glibc.cpu.hwcaps=" + ",".join(f"-{name}" for name in MISSING_FEATURES),
    "TERM": "linux",
}


def sandbox(root: Path, pagegrind: Path) -> list[str | Path]:
    """Makes `root` the root, so that there is no /etc, no locale and little of Python's library."""
    words: list[str | Path] = ["bwrap", "--die-with-parent", "--bind", root, "/"]
    words += ["--proc", "/proc", "--dev", "/dev", "--chdir", "/inputs"]
    tools = [Path("/lib/x86_64-linux-gnu"), Path("/lib64"), Path("/usr/libexec/valgrind")]
    tools += [pagegrind.parent.parent, *Path("/usr/bin").glob("valgrind*")]
    for path in tools:
        words += ["--ro-bind", path, path]
    return words


def record(pagegrind: Path, inputs: Path, program: Program, trace: Path) -> None:
    progress(f"recording {program.name}")
    with tempfile.TemporaryDirectory(prefix="record-", dir=inputs.parent) as name:
        root = Path(name)
        command: list[str | Path] = [pagegrind, "record", "-o", "../trace.pgt", "--"]
        if program.group == Group.SMALL:  # static, so it sees nothing of this machine
            shutil.copytree(inputs, root / "inputs")
            (root / "scratch").mkdir()
        else:
            build_root(root, inputs, [program])
            command = sandbox(root, pagegrind) + command
        outcome = subprocess.run(
            [*command, *program.command],
            cwd=root / "inputs",
            env=GUEST_ENVIRONMENT | {"PATH": os.defpath},
            stdin=subprocess.DEVNULL,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.PIPE,
            text=True,
        )
        if outcome.returncode != 0:
            raise Failure(f"recording {program.name} failed:\n{outcome.stderr}")
        trace.parent.mkdir(exist_ok=True)
        (root / "trace.pgt").replace(trace)
