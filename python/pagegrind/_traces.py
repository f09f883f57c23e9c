"""Traces from and to arrays. NumPy is imported late, so that the command starts quickly."""

from __future__ import annotations

import os
import shutil
import tempfile
import weakref
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

from pagegrind import _core
from pagegrind._console import progress_line, show_notes
from pagegrind._errors import UsageError
from pagegrind._words import FileName, Option, option_words, path_word

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import ArrayLike, NDArray


@dataclass(frozen=True, eq=False)
class Block:
    """A stretch of a trace. Each array has one item for each access."""

    address: NDArray[np.uint64]
    is_write: NDArray[np.bool_]
    size: NDArray[np.uint32]
    """In bytes."""
    space: NDArray[np.uint32]
    """The process, or the disk of a block trace."""
    has_page_numbers: bool
    """The trace names pages and not bytes, so each address is the number of a page."""

    def __len__(self) -> int:
        return len(self.address)


def read(trace: FileName, **options: Option) -> Iterator[Block]:
    """Yields the accesses of a trace of any format, block by block.

    The keywords are the input options of replay, such as `format`, `columns` and `filter`.
    """
    import numpy as np

    name = path_word(trace)
    reader = _core.Reader(name, option_words("replay", options))

    def blocks() -> Iterator[Block]:
        while (arrays := reader.next_block()) is not None:
            address, is_write, size, space = arrays
            yield Block(
                np.frombuffer(address, np.uint64),
                np.frombuffer(is_write, np.bool_),
                np.frombuffer(size, np.uint32),
                np.frombuffer(space, np.uint32),
                reader.has_page_numbers(),
            )
        show_notes(name + b": " + note for note in reader.notes())

    return blocks()


class _TemporaryTrace:
    """The path of a file that goes when this object does."""

    def __init__(self) -> None:
        self._folder = tempfile.mkdtemp(prefix="pagegrind-")
        weakref.finalize(self, _remove, self._folder, os.getpid())

    def __fspath__(self) -> str:
        return os.path.join(self._folder, "pages.pgt")

    def __repr__(self) -> str:
        return f"<trace in {os.fspath(self)}>"


def _remove(folder: str, owner: int) -> None:
    if os.getpid() == owner:
        shutil.rmtree(folder, ignore_errors=True)


def from_pages(
    pages: ArrayLike, is_write: ArrayLike = False, *, path: FileName | None = None
) -> os.PathLike[str]:
    """Makes a trace of page numbers, and returns its path.

    `is_write` has one item for each reference, or one for all. Without `path`, the file lasts as
    long as the returned object.
    """
    import numpy as np

    numbers = np.asarray(pages)
    if numbers.ndim != 1 or numbers.size == 0:
        raise UsageError(f"pages must be one list of references, but has the shape {numbers.shape}")
    if numbers.dtype.kind not in "iu":
        raise UsageError(f"pages must be whole numbers of up to 64 bits, not {numbers.dtype}")
    if numbers.min() < 0:
        raise UsageError(f"pages[{numbers.argmin()}] is {numbers.min()}, which is negative")
    writes = np.asarray(is_write)
    if writes.dtype.kind not in "biu":
        raise UsageError(f"is_write must be true or false, not {writes.dtype}")
    if writes.shape not in ((), numbers.shape):
        raise UsageError(f"is_write has the shape {writes.shape}, and pages {numbers.shape}")

    trace: os.PathLike[str]
    if path is None:
        trace = _TemporaryTrace()
    else:
        trace = Path(os.fsdecode(path))
    with progress_line() as show:
        _core.save_pages(
            np.ascontiguousarray(numbers, np.uint64).data,
            np.ascontiguousarray(np.broadcast_to(writes, numbers.shape), np.bool_).data,
            path_word(trace),
            show,
        )
    return trace
