"""Capture. It runs in a process of its own, as it takes over the signals of its process."""

import os
import select
import subprocess
import sys
from codecs import getincrementaldecoder
from collections.abc import Sequence
from dataclasses import dataclass

from pagegrind._console import PREFIX
from pagegrind._errors import Error, UsageError
from pagegrind._prefix import PROGRAMS
from pagegrind._words import FileName, Option, option_words, path_word, with_options_of, word_of

_BAD_USAGE = 2
_CAPTURE_FAILED = 125
_PATIENCE_SECONDS = 5
_TAIL_LENGTH = 1 << 16


@dataclass(frozen=True)
class Recording:
    """A trace that was just made. It can stand wherever the path of a trace can."""

    path: str
    exit_status: int
    """The program's own, or 128 + N after signal N."""

    def __fspath__(self) -> str:
        return self.path


@with_options_of("record")
def record(argv: Sequence[FileName | int], path: FileName, **options: Option) -> Recording:
    """Runs a program and saves its trace. A program that fails still gives one.

    record(["sort", "words.txt", "-o", "sorted.txt"], "sort.pgt", max_references=10**7)
    """
    if isinstance(argv, (str, bytes)):
        raise TypeError(f"argv is a list of words, such as {argv.split()!r}")
    words = [bytes(PROGRAMS / "pagegrind"), b"record", b"--output", path_word(path)]
    words += [*option_words("record", options), b"--", *map(word_of, argv)]

    before = _version_of(path)
    with subprocess.Popen(words, stderr=subprocess.PIPE) as process:
        try:
            tail = _relay_errors(process)
        finally:
            _stop(process)
    status = process.returncode
    if status < 0:
        raise Error(f"pagegrind record was ended by signal {-status}")
    # These statuses may also be the program's own, but then there is a new trace.
    if status in (_BAD_USAGE, _CAPTURE_FAILED) and _version_of(path) == before:
        message = tail.rstrip().rpartition("\n")[2].split(PREFIX, 1)[-1]
        raise UsageError(message) if status == _BAD_USAGE else Error(message)
    return Recording(os.fsdecode(path), status)


def _version_of(path: FileName) -> tuple[int, int] | None:
    try:
        status = os.stat(path)
    except OSError:
        return None
    return status.st_ino, status.st_mtime_ns


def _relay_errors(process: "subprocess.Popen[bytes]") -> str:
    """Copies standard error until the process ends, which a daemon's copy of it may outlast."""
    assert process.stderr is not None
    decoder = getincrementaldecoder("utf-8")("backslashreplace")
    tail = ""
    while True:
        has_ended = process.poll() is not None
        if select.select([process.stderr], [], [], 0 if has_ended else 0.1)[0]:
            data = os.read(process.stderr.fileno(), 1 << 20)
            text = decoder.decode(data)
            print(text, end="", file=sys.stderr, flush=True)
            tail = (tail + text)[-_TAIL_LENGTH:]
            if not data:
                process.wait()
        if has_ended:
            return tail


def _stop(process: "subprocess.Popen[bytes]") -> None:
    """The command passes the signal on to the program, and ends the trace in order."""
    process.terminate()
    try:
        process.wait(_PATIENCE_SECONDS)
    except subprocess.TimeoutExpired:
        process.kill()
