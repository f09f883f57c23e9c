"""The commands that simulate. They run in this process, so that they can call a Python policy."""

import ctypes
import json
import tempfile
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from pagegrind import _core
from pagegrind._console import progress_line, show_notes, text_of
from pagegrind._errors import Error
from pagegrind._policy import Policy
from pagegrind._results import Answer, Rows
from pagegrind._words import FileName, Option, option_words, path_word, values_of, with_options_of


def _run(command: str, traces: list[Any], options: dict[str, Any]) -> tuple[dict[str, Any], str]:
    """Returns what the command gives as JSON, and what it prints."""
    classes = {}
    if options.get("policy") is not None:
        policies = options["policy"] = values_of(options["policy"])
        classes = {p: p.name for p in policies if isinstance(p, type) and issubclass(p, Policy)}
    if classes:
        options["jobs"] = 1
    if options.get("plugin") is not None:
        # A plug-in calls the engine's functions, which Python has loaded for its own use only.
        ctypes.CDLL(_core.__file__, ctypes.RTLD_GLOBAL)
    words = option_words(command, options) + [path_word(trace) for trace in traces]

    with tempfile.TemporaryDirectory(prefix="pagegrind-") as folder, progress_line() as show:
        output = Path(folder, "results.json")
        status, printed, notes = _core.run_command(
            command, words, [b"--json", bytes(output)], [(n, c) for c, n in classes.items()], show
        )
        if status != 0:
            raise Error(text_of(notes[-1] if notes else printed))
        document = json.loads(output.read_bytes())
    show_notes(notes)
    return document, text_of(printed)


@with_options_of("replay")
def replay(trace: FileName | Iterable[FileName], **options: Option) -> Rows:
    """Simulates policies on one trace or several, and returns a row for each policy and size.

    replay("sort.pgt", policy=["lru", "cflru:window=0.5", MyPolicy], memory=["5%", "64M"])
    """
    document, text = _run("replay", values_of(trace), options)
    return Rows.of(document["results"], document, text)


@with_options_of("size")
def size(trace: FileName, **options: Option) -> Answer:
    """Says how much memory the traced program needs under Linux.

    size("sort.pgt", slowdown="10%")["enough_bytes"]
    """
    return Answer.of(*_run("size", [trace], options))


@with_options_of("why")
def why(trace: FileName, **options: Option) -> Rows:
    """Names the code and the data behind the faults and writes, with a row for each.

    why("sort.pgt", by="function", memory="30%").to_pandas()
    """
    document, text = _run("why", [trace], options)
    return Rows.of(document["rows"], document, text)
