"""Notebook 0: a station with its schedule, and the maps of what is easy and what is hard."""

import html
import textwrap
from collections.abc import Mapping, Sequence

import networkx as nx
from matplotlib.axes import Axes
from matplotlib.patches import Rectangle

from lspt import Result, gantt, solve
from lspt.notebook.page import Page
from lspt.notebook.sheet import read_quietly
from lspt.plots.station import draw_station
from lspt.plots.style import GREY, INK, SERIES
from lspt_core.errors import pluralise
from lspt_core.instances.stations import Station

from .cases import Column
from .cases import Field as Field
from .charts import legend, panels
from .film import WORKBOOK, read_layout
from .film import film as show_film

COLOURS = {
    "polynomial": ("#DCEFE0", "#117733"),
    "pseudo-polynomial": ("#FBEBC8", "#A66A00"),
    "weakly NP-hard": ("#FBEBC8", "#A66A00"),
    "strongly NP-hard": ("#F6D5D8", "#B2182B"),
    "open": ("#E6E7F5", "#5A5FA8"),
}
"""The face and the edge of a box, by status."""
PLAIN = ("white", INK)
"""For any other status."""
FOOTNOTE = (
    "* By an argument of our own, which is not refereed and may be known.\n"
    "N counts the tasks of two robots, and n the pairs of them that collide or share a source. "
    "n can be about N²/4.\n"
    "A weld of length 0 counts as a drive. “No FPTAS” and “no factor” hold unless P = NP."
)


def opening_film(page: Page, caption: str) -> None:
    """Show the generated station with zones, playing its best schedule on two sources."""
    station = read_quietly(WORKBOOK, sources=2)
    schedule = solve(station).schedule
    assert schedule is not None
    show_film(page, read_layout(), station, schedule, caption)


def station_and_schedule(shop: Station, result: Result) -> None:
    """Draw a generated station from above, beside the Gantt chart of its result."""
    floor, chart = panels(2, (13, 5.2), width_ratios=[1, 1])
    draw_station(floor, shop, numbered=True)
    floor.set_title("A generated station from above")
    gantt(shop.instance, result.schedule, chart, unit="ms")
    sources = pluralise(len(shop.instance.sources), "source")
    chart.set_title(f"Its optimal schedule on {sources}: {result.makespan} ms")
    legend(7)


def overview(columns: Sequence[Column]) -> None:
    """Draw one box for each column, with a sketch of the idea behind it."""
    sketches = {"plane": _sketch_plane, "sums": _sketch_sums, "graph": _sketch_graph}
    for ax, column in zip(panels(len(columns), (10, 3.7)), columns, strict=True):
        face, edge = COLOURS.get(column.status, PLAIN)
        ax.add_patch(Rectangle((0, 0), 1, 1, fc=face, ec=edge, clip_on=False))
        ax.text(0.5, 0.91, column.title, ha="center", size=12, weight="bold")
        ax.text(0.5, 0.82, column.status, ha="center", size=12, weight="bold", color=edge)
        ax.text(0.5, 0.21, textwrap.fill(column.summary, 34), ha="center", va="center")
        word = "notebook" if column.notebooks.isdigit() else "notebooks"
        ax.text(0.5, 0.04, f"{word} {column.notebooks}", ha="center", color=GREY, size=9)
        ax.axis("off")

        inset = ax.inset_axes((0.2, 0.36, 0.6, 0.42))
        sketches[column.sketch](inset)
        inset.axis("off")


def _sketch_plane(ax: Axes) -> None:
    """A path around four rectangles."""
    ax.add_patch(Rectangle((0, 0), 10, 8, fc="white", ec=GREY, clip_on=False))
    for corner in [(1.5, 1), (6, 1), (1.5, 4.5), (6, 4.5)]:
        ax.add_patch(Rectangle(corner, 2, 2, fc="#BBBBBB"))
    ax.text(2.5, 7.2, "obstacle", ha="center", va="center", size=8, color=GREY)
    ax.text(5, -0.2, "R1's progress →", ha="center", va="top", size=8)
    ax.text(-0.2, 4, "R2's progress →", ha="right", va="center", size=8, rotation=90)
    ax.plot([0, 1, 3.5, 6, 7, 8, 10, 10], [0, 1, 1, 3.5, 4.5, 4.5, 6.5, 8], c=INK, clip_on=False)
    ax.set(xlim=(0, 10), ylim=(0, 8), aspect="equal")


def _sketch_sums(ax: Axes) -> None:
    """Two stacks of numbers that are equally high."""
    for x, numbers in enumerate([(7, 3, 4), (5, 9)]):
        bottom = 0
        for number in numbers:
            ax.bar(x, number, 0.6, bottom, color="white", edgecolor=INK)
            ax.text(x, bottom + number / 2, str(number), ha="center", va="center")
            bottom += number
    ax.text(0.5, 7, "=", ha="center", va="center", size=14)
    ax.set(xlim=(-0.6, 1.6), ylim=(-0.2, 14.2))


def _sketch_graph(ax: Axes) -> None:
    """A ring of five vertices with a chord, in three colours."""
    graph = nx.cycle_graph(5)
    graph.add_edge(0, 2)
    places = nx.circular_layout(graph)
    nx.draw_networkx_edges(graph, places, ax=ax, edge_color=GREY)
    for vertex, kind in enumerate([0, 1, 2, 0, 1]):
        colour, marker = SERIES[kind]
        ax.plot(*places[vertex], marker, color=colour, markersize=13, clip_on=False)
    ax.set_aspect("equal")


def complexity_map(columns: Mapping[str, Sequence[Field]]) -> str:
    """Draw the fields under their titles. Return the same as HTML, where each field is a link."""
    rows = max(map(len, columns.values()))
    (ax,) = panels(1, (10.5, 0.8 + 0.85 * rows))
    markup = ""
    for x, (title, fields) in enumerate(columns.items()):
        ax.text(x + 0.5, -0.12, title, ha="center", size=12, weight="bold")
        height = rows / len(fields)
        for n, field in enumerate(fields):
            _draw_field(ax, field, x, n * height, height)
        markup += (
            '<div style="display:flex;flex-direction:column;flex:1;min-width:15em">'
            f'<b style="text-align:center;margin:0.4em">{html.escape(title)}</b>'
            f"{''.join(map(_field_html, fields))}</div>"
        )
    ax.text(0.015, rows + 0.05, FOOTNOTE, color=GREY, size=8.5, va="top")
    ax.set(xlim=(0, len(columns)), ylim=(rows + 0.55, -0.45))
    ax.axis("off")
    footnote = FOOTNOTE.replace("\n", "<br>")
    return f'<div style="display:flex;flex-wrap:wrap;max-width:62em">{markup}</div>{footnote}'


def _verdict(field: Field) -> str:
    if field.detail:
        return f"{field.status}: {field.detail}"
    return field.status


def _place(field: Field) -> str:
    return f"notebook {int(field.notebook[:2])}"


def _draw_field(ax: Axes, field: Field, left: float, top: float, height: float) -> None:
    face, edge = COLOURS.get(field.status, PLAIN)
    ax.add_patch(Rectangle((left + 0.015, top + 0.04), 0.97, height - 0.08, fc=face, ec=edge))
    x = left + 0.5
    y = top + height / 2
    case = textwrap.fill(field.case.replace(" *", "\N{NO-BREAK SPACE}*"), 42)
    ax.text(x, y + 0.04, case, ha="center", va="bottom", size=9)
    ax.text(x, y + 0.1, _verdict(field), color=edge, weight="bold", size=9, ha="center", va="top")
    ax.text(left + 0.97, top + height - 0.08, _place(field), ha="right", color=GREY, size=7.5)


def _field_html(field: Field) -> str:
    face, edge = COLOURS.get(field.status, PLAIN)
    style = (
        "display:block;flex:1;margin:3px;padding:0.5em;text-align:center;text-decoration:none;"
        f"color:{INK};background-color:{face};border:1px solid {edge}"
    )
    return (
        f'<a href="{field.notebook}.ipynb" style="{style}">{html.escape(field.case)}<br>'
        f'<b style="color:{edge}">{html.escape(_verdict(field))}</b><br><u>{_place(field)}</u></a>'
    )
