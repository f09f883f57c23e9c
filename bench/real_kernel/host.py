"""The checkout, the work folder, and what must be installed on this machine."""

import subprocess
import sys
import tempfile
from pathlib import Path

PACKAGE = Path(__file__).resolve().parent
CHECKOUT = PACKAGE.parent.parent
KERNEL_RELEASE = "6.12.121+deb12-cloud-amd64"


class Failure(Exception):
    """Ends the command with a message."""


def progress(message: str) -> None:
    print(message, file=sys.stderr, flush=True)


def install(*packages: str) -> None:
    subprocess.run([CHECKOUT / "scripts/install-packages", *packages], check=True)


def kernel_image(work: Path) -> Path:
    """Unpacks Debian's kernel. To install it would change how this machine boots."""
    image = work / "kernel/boot" / f"vmlinuz-{KERNEL_RELEASE}"
    if image.exists():
        return image
    package = f"linux-image-{KERNEL_RELEASE}-unsigned"
    with tempfile.TemporaryDirectory() as folder:
        if subprocess.run(["apt-get", "-qq", "download", package], cwd=folder).returncode != 0:
            raise Failure(f"apt has no {package}; run apt-get update, or give --kernel VMLINUZ")
        subprocess.run(["dpkg-deb", "-x", *Path(folder).glob("*.deb"), work / "kernel"], check=True)
    return image
