"""Lays out the guest's file system: busybox, the programs with their libraries, and the inputs."""

import re
import shutil
import subprocess
from collections.abc import Sequence
from pathlib import Path

from .host import PACKAGE
from .programs import Program

PYTHON_LIBRARY = Path("/usr/lib/python3.11")


def libraries_of(executable: Path) -> list[Path]:
    listing = subprocess.run(["ldd", executable], capture_output=True, text=True).stdout
    return [Path(path) for path in re.findall(r"(/\S+) \(0x", listing)]


def inside(root: Path, path: Path) -> Path:
    return root / path.relative_to("/")


def build_root(root: Path, inputs: Path, programs: Sequence[Program]) -> None:
    shutil.copytree(inputs, root / "inputs")
    # The least with which Python starts. It has no compiled modules but those of the encodings.
    shutil.copytree(PYTHON_LIBRARY / "encodings", inside(root, PYTHON_LIBRARY / "encodings"))
    inside(root, PYTHON_LIBRARY / "lib-dynload").mkdir()
    files = {Path("/bin/busybox"), PYTHON_LIBRARY / "os.py"}
    for executable in {Path(program.command[0]) for program in programs}:
        if executable.is_absolute():
            files |= {executable, *libraries_of(executable)}
    for file in files:
        inside(root, file).parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(file, inside(root, file))
    for name in "proc", "sys", "dev", "scratch", "tmp":
        (root / name).mkdir(exist_ok=True)
    shutil.copy(PACKAGE / "init", root)
