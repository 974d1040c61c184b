"""The rows of a task table, however its spreadsheet saved them."""

import csv
import io
import itertools
import re
import warnings
from collections.abc import Iterator
from dataclasses import dataclass

from ..errors import LsptError, LsptWarning, nearest, shown
from .text import MAX_BYTES

REQUIRED = ("robot", "kind", "duration")
COLUMNS = (*REQUIRED, "task", "source", "collides_with", "not_while")
TITLE_LINES = 100


@dataclass(frozen=True)
class Header:
    """The header row, `line` lines down."""

    line: int
    delimiter: str
    cells: tuple[str, ...]

    @property
    def keys(self) -> list[str]:
        return [re.sub(r"[\s_-]+", "_", cell.casefold()) for cell in self.cells]

    @property
    def known(self) -> int:
        return len(set(self.keys) & set(COLUMNS))


def _trim(cell: str) -> str:
    return cell.strip().strip("\ufeff\u200b").strip()


def find_header(text: str) -> Header | None:
    """The first line that names the required columns, or else the one that names most columns."""
    best = None
    for number, line in enumerate(text.split("\n", TITLE_LINES)[:TITLE_LINES]):
        for delimiter in ",;\t|":
            cells = next(
                csv.reader([line[:100_000]], delimiter=delimiter, skipinitialspace=True), []
            )
            header = Header(number, delimiter, tuple(map(_trim, cells)))
            if set(REQUIRED) <= set(header.keys):
                return header
            if header.known > (best.known if best else 1):
                best = header
    return best


def _columns(header: Header, origin: str) -> dict[str, int]:
    place, keys = f"row {header.line + 1}", header.keys
    for key in COLUMNS:
        if keys.count(key) > 1:
            raise LsptError(f"{place}: the column {key!r} is repeated")
    absent = [key for key in COLUMNS if key not in keys]
    others = {key: cell for key, cell in zip(keys, header.cells, strict=True) if key not in COLUMNS}
    for key in REQUIRED:
        if key in absent:
            match = nearest(key, others)
            hint = f"; rename {shown(others[match])}?" if match else ""
            raise LsptError(f"{place}: the header has no column {key!r}{hint}")
    for key, cell in others.items():
        if match := nearest(key, absent, cutoff=0.75):
            message = (
                f"{origin}: {place}: the column {shown(cell)} is ignored; did you mean {match!r}?"
            )
            warnings.warn(message, LsptWarning, stacklevel=2)
    return {key: keys.index(key) for key in COLUMNS if key in keys}


def rows(text: str, header: Header, origin: str) -> Iterator[tuple[int, dict[str, str]]]:
    """Each row that holds a task: its line in the file, and its trimmed cells by column."""
    columns = _columns(header, origin)
    csv.field_size_limit(max(csv.field_size_limit(), MAX_BYTES))
    # A quote that is never closed swallows this last line, which gives a truncated file away.
    lines = itertools.islice(io.StringIO(text + "\n\0"), header.line + 1, None)
    reader = csv.reader(lines, delimiter=header.delimiter, skipinitialspace=True)
    number = header.line + 2
    for raw in reader:
        here, number = number, header.line + 2 + reader.line_num
        if not raw or raw == ["\0"]:
            continue
        if "\0" in raw[-1]:
            raise LsptError(f"row {here}: a quotation mark is never closed; is the file truncated?")
        cells = [_trim(cell) for cell in raw]
        if not any(cells) or tuple(cells) == header.cells:
            continue
        _refuse_spill(cells, header, columns["duration"], here)
        row = {key: cells[n] if n < len(cells) else "" for key, n in columns.items()}
        if any(row.values()):
            yield here, dict.fromkeys(COLUMNS, "") | row


def _refuse_spill(cells: list[str], header: Header, duration: int, number: int) -> None:
    """Refuse a row that an unquoted delimiter has pushed out of its columns."""
    if len(cells) <= len(header.cells):
        return
    if header.delimiter == "," and cells[duration].isdigit() and cells[duration + 1].isdigit():
        raise LsptError(
            f"row {number}: {cells[duration][:20]},{cells[duration + 1][:20]} looks like a decimal "
            "comma in a file separated by commas; put it in quotes or use a decimal point"
        )
    if any(cells[len(header.cells) :]):
        raise LsptError(
            f"row {number}: {len(cells)} cells under a header of {len(header.cells)}; put a cell "
            f"that holds {header.delimiter!r} in quotes"
        )
