"""Where the package keeps the command and what ships with it."""

from pathlib import Path

_PREFIX = Path(__file__).absolute().parent / "prefix"

PROGRAMS = _PREFIX / "bin"
TRACES = _PREFIX / "share" / "pagegrind" / "traces"
