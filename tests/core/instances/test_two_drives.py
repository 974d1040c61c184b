"""The stations that encode Partition with two robots: `TwoDrives`, and the older `TwoClocks`."""

import itertools
from dataclasses import replace

import numpy as np
import pytest
from support import cases

from lspt import LsptError
from lspt_core.instances.two_clocks import TwoClocks
from lspt_core.instances.two_drives import TwoDrives
from lspt_core.solvers.problem import Problem

each_constructor = pytest.mark.parametrize("constructor", [TwoDrives, TwoClocks])


def larger_part_of_best_split(items):
    choices = itertools.product((False, True), repeat=len(items))
    sums = [sum(itertools.compress(items, choice)) for choice in choices]
    return min(part for part in sums if 2 * part >= sum(items))


def with_our_names(robot):
    """The stored cases have other letters for some tasks of a block."""
    ours = dict(zip("U1 U2 U3 W e f q r G".split(), "W1 W2 W3 W4 q r s t u".split(), strict=True))
    tasks = []
    for task in robot.tasks:
        letter, underscore, block = task.name.partition("_")
        tasks.append(replace(task, name=ours.get(letter, letter) + underscore + block))
    return replace(robot, tasks=tuple(tasks))


def test_it_builds_the_stored_cases_and_predicts_their_optima():
    stored = cases("two-drives")
    assert len(stored) == 9
    for station, optimum in stored:
        items = [int(word) for word in station.name.split("-")[2:]]
        reduction = TwoDrives(items)
        assert reduction.instance.robots == tuple(map(with_our_names, station.robots))
        assert reduction.instance.sources == station.sources
        built = Problem.of(reduction.instance).collisions
        assert sorted(built) == sorted(Problem.of(station).collisions)
        assert optimum == reduction.base + larger_part_of_best_split(items)


def test_its_tours_have_the_form_that_the_theorem_states():
    robots = TwoDrives([3, 1, 2]).instance.robots
    kinds = [[task.kind for task in robot.tasks] for robot in robots]
    assert kinds[0] == ["drive", "weld"] * 13 + ["drive"]
    assert kinds[1] == ["drive", "drive", "weld"] * 9 + ["drive"]
    assert all(task.duration > 0 for robot in robots for task in robot.tasks)


@each_constructor
@pytest.mark.parametrize(
    "items", [(200, 100), np.array([200, 100], dtype=np.uint8), [np.int64(200), np.int8(100)]]
)
def test_numpy_items_give_the_same_station(constructor, items):
    reduction = constructor(items)
    assert reduction.instance == constructor([200, 100]).instance
    assert type(reduction.base) is int
    assert reduction.ref("previous D", np.uint8(2)) == reduction.ref("D", 1)


@each_constructor
@pytest.mark.parametrize(
    "items",
    [[], [0], [1, -2], [1.5], [True], [None], "12", 3, None, {1, 2}, np.ones((2, 2), dtype=int)],
)
def test_wrong_items_are_refused(constructor, items):
    with pytest.raises(LsptError, match="^items: "):
        constructor(items)


@each_constructor
def test_an_item_beyond_the_limits_of_the_model_is_refused(constructor):
    with pytest.raises(LsptError):
        constructor([10**30])


@each_constructor
@pytest.mark.parametrize(
    ("name", "block"), [("X", 1), ("B", 0), ("B", 3), ("B", "1"), ("B", True), (None, 1)]
)
def test_an_unknown_task_is_refused(constructor, name, block):
    with pytest.raises(LsptError, match="there is no task"):
        constructor([1, 2]).ref(name, block)
