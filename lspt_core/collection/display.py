"""Tables and sentences that read well in a notebook, and whose plain text nbval can compare."""

import html
from collections.abc import Iterable, Mapping, Sequence

from IPython.display import display

from .claims import CORRECTED, HOLDS, Claim


def escaped(value: object) -> str:
    """Text as HTML in which neither a browser nor MathJax finds anything to interpret."""
    return html.escape(str(value)).replace("$", "<span>$</span>").replace("\\", "<span>\\</span>")


def show(text: str, markup: str) -> None:
    display({"text/plain": text, "text/html": markup}, raw=True)


def say(text: str) -> None:
    """A computed sentence, set like the prose around it."""
    show(text, f"<p>{escaped(text)}</p>")


def _cell(value: object) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    return (
        "–"
        if value is None
        else f"{value:,}"
        if type(value) is int and value > 9999
        else str(value)
    )


def table(rows: Sequence[Mapping[str, object]], most: int = 30) -> None:
    """Rows with equal keys, as a table. Columns of text are set left, the others right."""
    if not rows:
        say("(no rows)")
        return
    sides = [
        "left" if any(isinstance(row[key], str) for row in rows) else "right" for key in rows[0]
    ]
    lines = [list(rows[0]), *([_cell(value) for value in row.values()] for row in rows[:most])]
    body = ""
    for n, line in enumerate(lines):
        tag = "td" if n else "th"
        cells = (
            f'<{tag} style="text-align:{side}">{escaped(cell)}</{tag}>'
            for cell, side in zip(line, sides, strict=True)
        )
        body += f"<tr>{''.join(cells)}</tr>" + ("" if n else "</thead><tbody>")
    rest = f"and {len(rows) - most:,} more rows" if len(rows) > most else ""
    text = "\n".join([*(" | ".join(line) for line in lines), rest]).rstrip()
    show(text, f"<table><thead>{body}</tbody></table>{rest}")


def _colour(verdict: str) -> str:
    return {HOLDS: "#117733", CORRECTED: "#A66A00"}.get(verdict, "#B2182B")


def _badge(verdict: str) -> str:
    return f'<b style="color:{_colour(verdict)}">{escaped(verdict)}</b>'


def show_claim(claim: Claim) -> None:
    show(
        f"{claim.statement}: {claim.verdict}. {claim.says} Evidence: {claim.evidence}",
        f'<div style="border-left:4px solid {_colour(claim.verdict)};padding:0.3em 0.9em">'
        f"<b>{escaped(claim.statement)}</b> {escaped(claim.says)}<br>"
        f"Verdict: {_badge(claim.verdict)}. Evidence: {escaped(claim.evidence)}</div>",
    )


def ledger_html(claims: Iterable[Claim], link: str = "{}.ipynb") -> str:
    """The ledger as a table; `link` turns a notebook's name into its address."""
    left = 'style="text-align:left;vertical-align:top"'
    head = "".join(
        f"<th {left}>{title}</th>" for title in ("statement", "verdict", "evidence", "notebook")
    )
    body = "".join(
        f"<tr><td {left}><b>{escaped(c.statement)}</b><br>{escaped(c.says)}</td><td {left}>"
        f"{_badge(c.verdict)}</td>"
        f'<td {left}>{escaped(c.evidence)}</td><td {left}><a href="{link.format(c.notebook)}">'
        f"{c.notebook[:2]}</a></td></tr>"
        for c in claims
    )
    return f"<table><thead><tr>{head}</tr></thead><tbody>{body}</tbody></table>"
