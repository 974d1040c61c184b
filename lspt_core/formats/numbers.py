"""Numbers as spreadsheets write them, with a decimal point or a decimal comma."""

import re
from collections.abc import Iterable
from decimal import Decimal, InvalidOperation

from ..errors import LsptError, shown

_PLAIN = re.compile(r"[+-]?(?:\d+(?:[.,]\d*)?|[.,]\d+)(?:[eE][+-]?\d{1,6})?")
_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}([.,'’ \u00a0\u202f])\d{3}(?:\1\d{3})*(?:(?!\1)[.,]\d+)?")
_DOUBTFUL = re.compile(r"[+-]?[1-9]\d{0,2}([.,])\d{3}")


def decimal_mark(cells: Iterable[str], delimiter: str) -> str | None:
    """The mark that a column's clear values use, or else the one that goes with the delimiter.

    None if the column uses both.
    """
    marks = set()
    for cell in cells:
        if _PLAIN.fullmatch(cell) and not _DOUBTFUL.fullmatch(cell):
            marks |= {".", ","} & set(cell)
    if len(marks) > 1:
        return None
    return marks.pop() if marks else "," if delimiter == ";" else "."


def parse_number(text: str, place: str, mark: str | None = ".") -> Decimal:
    """The exact value. In 1,250 or 1.250 the sign counts as decimal only if it is `mark`."""
    text = text.strip().replace("\u2212", "-")
    if not text:
        raise LsptError(f"{place}: the time is missing")
    if (doubtful := _DOUBTFUL.fullmatch(text)) and doubtful[1] != mark:
        whole = text.replace(doubtful[1], "")
        raise LsptError(
            f"{place}: {shown(text)} is ambiguous, since {doubtful[1]!r} may mark decimals or "
            f"thousands here; write {text}0 or {whole}"
        )
    digits = text
    if not _PLAIN.fullmatch(text):
        if grouped := _GROUPED.fullmatch(text):
            digits = text.replace(grouped[1], "")
        elif text.lstrip("+-").lower() not in ("inf", "infinity", "nan"):
            raise LsptError(f"{place}: expected a number, found {shown(text)}")
    try:
        return Decimal(digits.replace(",", "."))
    except InvalidOperation:
        raise LsptError(f"{place}: expected a number, found {shown(text)}") from None
