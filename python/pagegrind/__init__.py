"""How much memory a program needs, why it pages, and what each policy costs.

    pagegrind.record(["sort", "words.txt"], "sort.pgt")
    rows = pagegrind.replay("sort.pgt", policy=["clock", "lru"], memory=["10%", "30%"])
    rows.to_pandas()

The functions are the commands of the same names, and their keywords are the commands' options.
"""

from pagegrind._commands import replay, size, why
from pagegrind._core import Context
from pagegrind._core import version as __version__
from pagegrind._errors import Error, UsageError
from pagegrind._policy import Policy
from pagegrind._prefix import TRACES
from pagegrind._record import Recording, record
from pagegrind._results import Answer, Row, Rows
from pagegrind._traces import Block, from_pages, read

__all__ = [
    "TRACES",
    "Answer",
    "Block",
    "Context",
    "Error",
    "Policy",
    "Recording",
    "Row",
    "Rows",
    "UsageError",
    "__version__",
    "from_pages",
    "read",
    "record",
    "replay",
    "size",
    "why",
]
