"""The commands that the package brings: `pagegrind`, also as `python -m pagegrind`."""

import os
import signal
import sys
from typing import NoReturn

from pagegrind._prefix import PROGRAMS


def _become(name: str) -> NoReturn:
    # Python ignores these, and a captured program would inherit that.
    for number in (signal.SIGPIPE, signal.SIGXFSZ):
        signal.signal(number, signal.SIG_DFL)
    os.execv(PROGRAMS / name, [str(PROGRAMS / name), *sys.argv[1:]])


def main() -> NoReturn:
    _become("pagegrind")


def compile_plugin() -> NoReturn:
    _become("pagegrind-c++")


if __name__ == "__main__":
    main()
