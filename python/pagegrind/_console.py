"""Notes and progress, on sys.stderr, which is what a notebook shows."""

import sys
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager

PREFIX = "pagegrind: "
_QUIET_SECONDS = 0.5


def text_of(output: bytes) -> str:
    return output.decode(errors="backslashreplace")


def show_notes(notes: Iterable[bytes]) -> None:
    for note in notes:
        print(PREFIX + text_of(note), file=sys.stderr)


@contextmanager
def progress_line() -> Iterator[Callable[[bytes], None]]:
    """One line that rewrites itself, in a terminal or a notebook, once the work has lasted."""
    is_watched = "ipykernel" in sys.modules or (sys.stderr is not None and sys.stderr.isatty())
    start = time.monotonic() + _QUIET_SECONDS
    width = 0

    def show(line: bytes) -> None:
        nonlocal width
        if is_watched and time.monotonic() >= start:
            width = max(width, len(line))
            print(text_of(line).ljust(width), end="\r", file=sys.stderr, flush=True)

    try:
        yield show
    finally:
        if width:
            print(" " * width, end="\r", file=sys.stderr, flush=True)
