"""Borrowing one lesson's algorithms in another."""

import random

import nbformat
import pytest

import lspt
from lspt.notebook import borrow as borrowing
from lspt.notebook.agreement import count_mismatches
from lspt.notebook.borrow import borrow
from lspt_core.instances.sampling import awkward_instance


def test_only_the_lessons_definitions_are_run(tmp_path, monkeypatch):
    code = nbformat.v4.new_code_cell
    cells = [
        code("import math\ndef root(x):\n    return math.isqrt(x)\nraise SystemExit"),
        code("LIMIT = root(81)\nresult = 1 / 0"),
        code("%time root(4)"),
        code("def root(x):\n    return None", metadata={"tags": ["solution"]}),
    ]
    nbformat.write(nbformat.v4.new_notebook(cells=cells), tmp_path / "lesson.ipynb")
    monkeypatch.setattr(borrowing, "NOTEBOOKS", tmp_path)
    assert borrow("lesson").root(49) == 7
    assert borrow("lesson").LIMIT == 9


def test_an_unknown_notebook_gets_a_suggestion():
    with pytest.raises(lspt.LsptError, match="unknown notebook.*05_transversal_graph"):
        borrow("5_transversal_graph")


def test_the_borrowed_search_is_exact_with_depots_and_deadlocks():
    stations = []
    for seed in range(150):
        station = awkward_instance(random.Random(seed), 2 + seed % 2, tasks=4)
        positive = all(task.duration for robot in station.robots for task in robot.tasks)
        if positive and len(station.sources) == 1:
            stations.append(station)
    search = borrow("05_transversal_graph").search
    assert None in map(search, stations)
    assert not count_mismatches(search, stations).mismatches
