"""What the commands give as JSON, in forms that show well."""

import html
from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    import pandas

_MOST_ROWS_SHOWN = 200


class Row(dict[str, Any]):
    """The cells of one row, by column name. A cell that does not apply is None."""

    series: dict[str, Any] | None = None
    """The time series of a replay, as its JSON has them."""

    @classmethod
    def of(cls, members: Mapping[str, Any]) -> "Row":
        row = cls(members)
        row.series = row.pop("series", None)
        return row


class Rows(tuple[Row, ...]):
    """The rows of a command. They print as its table, and show as a table in a notebook."""

    document: dict[str, Any]
    """All that the command's --json gives."""
    _text: str

    @classmethod
    def of(cls, rows: Iterable[Mapping[str, Any]], document: dict[str, Any], text: str) -> "Rows":
        made = cls(map(Row.of, rows))
        made.document = document
        made._text = text
        return made

    def to_pandas(self) -> "pandas.DataFrame":
        """The rows as a DataFrame, with the columns of the command's CSV."""
        import pandas

        return pandas.DataFrame(list(self))

    def __repr__(self) -> str:
        return self._text.rstrip("\n")

    def _repr_html_(self) -> str:
        names = dict.fromkeys(name for row in self for name in row)
        columns = [name for name in names if any(row.get(name) is not None for row in self)]
        lines = [_html_line("th", columns)]
        lines += (_html_line("td", map(row.get, columns)) for row in self[:_MOST_ROWS_SHOWN])
        rest = len(self) - _MOST_ROWS_SHOWN
        more = f"<p>There are {rest:,} more rows.</p>" if rest > 0 else ""
        return f'<div style="overflow-x: auto"><table>{"".join(lines)}</table></div>{more}'


class Answer(dict[str, Any]):
    """The members of a command's JSON, by name. It prints as the command does."""

    _text: str

    @classmethod
    def of(cls, document: Mapping[str, Any], text: str) -> "Answer":
        made = cls(document)
        made._text = text
        return made

    def __repr__(self) -> str:
        return self._text.rstrip("\n")

    def _repr_html_(self) -> str:
        return f"<pre>{html.escape(self._text)}</pre>"


def _html_line(tag: str, cells: Iterable[object]) -> str:
    return "<tr>" + "".join(f"<{tag}>{_cell_html(cell)}</{tag}>" for cell in cells) + "</tr>"


def _cell_html(cell: object) -> str:
    if cell is None:
        return ""
    if isinstance(cell, float):
        return f"{cell:,.6g}" if abs(cell) < 1e6 else f"{cell:,.0f}"
    return f"{cell:,}" if type(cell) is int else html.escape(str(cell))
