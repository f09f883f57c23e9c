"""A real kernel in QEMU, which runs one command at a time in a cgroup and returns its counters."""

import os
import shlex
import subprocess
import tempfile
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO

from .counts import Setup
from .host import Failure, install, progress
from .programs import ENVIRONMENT, Program
from .root import build_root

# The guest's clock counts instructions, 2 ns each, so that a busy host does not age its lists.
MACHINE = "-accel tcg -icount shift=1 -m 512 -nic none -display none -serial stdio -no-reboot"
BOOT_OPTIONS = (
    "console=ttyS0 loglevel=1 panic=-1 root=/dev/nvme0n1 rootwait ro "
    "init=/init transparent_hugepage=never"
)
DEVICE_NICENESS = -15
DISK_FOLDER = "/dev/shm"  # where the host's own disk cannot stall them
DISK_SIZE = "512M"
PATIENCE_SECONDS = 200


class Guest:
    """Talks to the script `init` over the serial console."""

    def __init__(self, keyboard: IO[str], screen: IO[str]) -> None:
        self._keyboard = keyboard
        self._screen = screen
        self.release = ""
        self._read_reply()
        self.shell(shlex.join(["export", *(f"{k}={v}" for k, v in ENVIRONMENT.items())]))

    def shell(self, line: str) -> Counter[str]:
        print(line, file=self._keyboard, flush=True)
        return self._read_reply()

    def configure(self, setup: Setup, swap: bool = True) -> None:
        self.shell(
            f"echo {'y' if setup.algorithm == 'mglru' else 'n'} >/sys/kernel/mm/lru_gen/enabled"
        )
        self.shell(f"read_ahead {setup.read_ahead}; swap {'on' if swap else 'off'}")

    def measure(
        self, program: Program, limit_kib: int | None, seconds: int = PATIENCE_SECONDS
    ) -> Counter[str]:
        """The cgroup's counters after the run, and how much the machine's have grown."""
        limit = "max" if limit_kib is None else f"{limit_kib}K"
        return self.shell(shlex.join(["measure", limit, str(seconds), *program.command]))

    def watch(self, tracepoints: Sequence[str]) -> None:
        self.shell(shlex.join(["watch_events", *tracepoints]))

    def show_events(self) -> None:
        self.shell("grep -v '^#' $tracing/trace")

    def _read_reply(self) -> Counter[str]:
        counters: Counter[str] = Counter()
        for line in self._screen:
            match line.split():
                case ["@ready"]:
                    return counters
                case ["@release", release]:
                    self.release = release
                case ["@", name, value]:
                    counters[name] = int(value)
                case [_, *_]:
                    progress(f"guest: {line.rstrip()}")
        raise Failure("the guest stopped")


def make_disks(folder: Path, root: Path) -> list[str]:
    """Linux names two NVMe disks in either order. So both hold the root, and one becomes swap."""
    options = []
    for name in "first", "second":
        image = folder / name
        mke2fs = ["/sbin/mke2fs", "-q", "-t", "ext4", "-b", "4096", "-E", "lazy_itable_init=0"]
        subprocess.run(
            [*mke2fs, "-d", root, image, DISK_SIZE], check=True, stdout=subprocess.DEVNULL
        )
        options += ["-drive", f"file={name},format=raw,if=none,id={name},cache=unsafe"]
        options += ["-device", f"nvme,drive={name},serial={name}"]
    return options


def hurry_devices(qemu_pid: int) -> None:
    """Lets the emulated disks run before the emulated processor, on the same core, if we may.

    On a busy host they would fall behind it, and the guest would see a much slower disk.
    """
    core = max(os.sched_getaffinity(0))
    for thread in Path(f"/proc/{qemu_pid}/task").iterdir():
        with suppress(OSError):
            os.sched_setaffinity(int(thread.name), [core])
            if "CPU" not in (thread / "comm").read_text():
                os.setpriority(os.PRIO_PROCESS, int(thread.name), DEVICE_NICENESS)


@contextmanager
def boot(
    kernel: Path, inputs: Path, programs: Sequence[Program], files: Sequence[Path] = ()
) -> Iterator[Guest]:
    """Boots a guest that has the programs, and the inputs with `files` among them."""
    install("bench-linux")
    with tempfile.TemporaryDirectory(prefix="guest-", dir=DISK_FOLDER) as name:
        folder = Path(name)
        build_root(folder / "root", inputs, programs)
        for file in files:
            subprocess.run(["cp", "-rL", file, folder / "root/inputs"], check=True)
        command = ["qemu-system-x86_64", *MACHINE.split(), *make_disks(folder, folder / "root")]
        command += ["-kernel", str(kernel.resolve()), "-append", BOOT_OPTIONS]
        command += ["-name", "guest,debug-threads=on"]
        pipe = subprocess.PIPE
        with subprocess.Popen(
            command, cwd=folder, stdin=pipe, stdout=pipe, text=True, errors="replace"
        ) as qemu:
            assert qemu.stdin and qemu.stdout
            try:
                guest = Guest(qemu.stdin, qemu.stdout)
                hurry_devices(qemu.pid)
                yield guest
            finally:
                qemu.kill()
