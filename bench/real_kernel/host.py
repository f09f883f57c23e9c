"""The checkout, the work folder, and what must be installed on this machine."""

import re
import subprocess
import sys
import tempfile
from pathlib import Path

PACKAGE = Path(__file__).resolve().parent
CHECKOUT = PACKAGE.parent.parent
KERNEL_PACKAGE = r"^linux-image-6\.12\.([0-9]+)\+deb[0-9]+-cloud-amd64-unsigned"
KERNEL_IMAGE = "boot/vmlinuz-*"


class Failure(Exception):
    """Ends the command with a message."""


def progress(message: str) -> None:
    print(message, file=sys.stderr, flush=True)


def install(*packages: str) -> None:
    subprocess.run([CHECKOUT / "scripts/install-packages", *packages], check=True)


def newest_kernel_package() -> str:
    """Debian keeps only the latest releases of a series, so no one release can be asked for."""
    search = ["apt-cache", "search", "--names-only", KERNEL_PACKAGE]
    listing = subprocess.run(search, capture_output=True, text=True, check=True).stdout
    found = list(re.finditer(KERNEL_PACKAGE, listing, re.MULTILINE))
    if not found:
        raise Failure("apt has no Linux 6.12; run apt-get update, or give --kernel VMLINUZ")
    return max(found, key=lambda match: int(match[1]))[0]


def kernel_image(work: Path) -> Path:
    """Unpacks Debian's kernel, once. To install it would change how this machine boots."""
    unpacked = work / "kernel"
    if not any(unpacked.glob(KERNEL_IMAGE)):
        with tempfile.TemporaryDirectory() as folder:
            download = ["apt-get", "-qq", "download", newest_kernel_package()]
            subprocess.run(download, cwd=folder, check=True)
            subprocess.run(["dpkg-deb", "-x", *Path(folder).glob("*.deb"), unpacked], check=True)
    return next(unpacked.glob(KERNEL_IMAGE))
