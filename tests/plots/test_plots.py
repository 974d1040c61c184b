import matplotlib as mpl
import matplotlib.pyplot as plt
import pytest

import lspt_core as lspt
from lspt_core.collection.fingerprint import fingerprint, fingerprint_in
from lspt_core.collection.places import named
from lspt_core.plots.plane import draw_plane, position
from lspt_core.plots.style import render

CELL = named("latency-while-waiting")


@pytest.fixture(autouse=True)
def close_figures():
    yield
    plt.close("all")


def chart(cell=CELL):
    return lspt.gantt(cell, lspt.solve(cell).schedule)


def test_gantt_has_lanes_labels_and_a_legend():
    ax = chart()
    assert [label.get_text() for label in ax.get_yticklabels()] == ["R1", "R2", "L1"]
    assert sorted(text.get_text() for text in ax.texts) == ["D1"] * 2 + ["D2"] * 2 + ["W1"] * 4
    assert {"weld", "drive", "waiting", "latency", "R1"} <= {
        t.get_text() for t in ax.figure.legends[0].texts
    }
    (latency,) = (
        c.get_paths()[0].get_extents() for c in ax.collections if c.get_label() == "latency"
    )
    assert (latency.x0, latency.x1) == (3, 5)


def test_names_stay_text():
    tasks = [{"name": name, "kind": "weld", "duration": 1} for name in ("$x_$", "<b>")]
    cell = lspt.Instance.from_dict(
        {"name": r"$\bad$", "robots": [{"name": "_$a^$", "tasks": tasks}]}
    )
    with mpl.rc_context({"svg.fonttype": "none"}):
        svg = render(chart(cell).figure, "svg").decode()
    assert ">$x_$<" in svg and ">&lt;b&gt;<" in svg and svg.count(">_$a^$<") == 2


def test_a_schedule_of_length_0_can_be_drawn():
    assert render(chart(lspt.Instance.from_tours((0,), (0,))).figure, "png").startswith(b"\x89PNG")


def test_plane():
    _, ax = plt.subplots()
    draw_plane(ax, CELL)
    assert [patch.get_bbox().bounds for patch in ax.patches] == [(1, 5, 2, 2), (3, 0, 5, 5)]
    assert position(CELL, lspt.solve(CELL).schedule, 4) == [3, 4]


def test_equal_figures_give_equal_bytes():
    assert render(chart().figure, "svg") == render(chart().figure, "svg")


def test_fingerprint_sees_content_but_not_font_rendering():
    mark = fingerprint(chart().figure)
    with mpl.rc_context({"text.hinting": "none", "text.antialiased": False}):
        assert fingerprint(chart().figure) == mark
    assert fingerprint(chart(CELL.with_sources(latency=3)).figure) != mark
    for kind in ("png", "svg"):
        assert fingerprint_in(render(chart().figure, kind, mark)) == mark.split()[1]
