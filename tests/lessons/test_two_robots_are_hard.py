"""The two theorems of notebook 9, on its code as it stands in its cells.

With `LSPT_SAMPLES=3000` its algorithm meets CP-SAT on 3,000 awkward stations.
"""

import itertools
import random

import pytest
from notebook_code import load
from support import SAMPLES

from lspt import Schedule, check
from lspt.notebook import two_plans
from lspt.notebook.agreement import count_mismatches, optimum
from lspt.notebook.simple import simplify
from lspt_core.instances import two_drives
from lspt_core.schedule import Timeline

HARD = "09_two_robots_are_hard"


# The two-drives theorem


def proof_holds(code):
    return code.chains_hold(code.DESIGN) and code.timetables_hold(code.DESIGN)


def test_the_proof_holds_for_the_constructor():
    assert proof_holds(load(HARD))


def test_every_split_has_its_schedule():
    code = load(HARD)
    rng = random.Random(1)
    for _ in range(max(1, SAMPLES // 50)):
        items = [rng.randint(1, 20) for _ in range(rng.randint(1, 4))]
        reduction = two_drives.TwoDrives(items)
        makespans = []
        for plans in itertools.product(code.CHAINS, repeat=len(items)):
            schedule = two_plans.schedule_for(reduction, plans)
            assert two_plans.plans_of(reduction, schedule) == list(plans)
            assert check(reduction.instance, schedule) == []
            makespans.append(Timeline(reduction.instance, schedule).makespan)
            assert makespans[-1] == reduction.base + code.larger_sum(items, plans)
        assert min(makespans) == optimum(reduction.instance)


def test_with_open_cracks_nobody_pays_for_an_item():
    reduction = two_drives.TwoDrives([3, 2, 5])
    assert optimum(two_plans.with_open_cracks(reduction)) <= reduction.base


def test_the_cheat_of_the_lesson_needs_an_open_crack():
    """R1 goes first in every pair of the wall but the last, and the item delays neither clock."""
    reduction = two_drives.TwoDrives([1])
    start, end = two_plans.cheating_timetable(two_plans.constructor_design())
    first, second = ([2 + start[name] for name in tour] for tour in two_drives.BLOCK)
    cheat = Schedule([[0, 1, *first, 2 + end["W4"]], [0, *second]], ["L1", "L1"])
    assert check(two_plans.with_open_cracks(reduction), cheat) == []
    assert check(reduction.instance, cheat) != []
    assert Timeline(reduction.instance, cheat).makespan == reduction.base


NUMBERS = [(table, name) for table in (*two_drives.BLOCK, two_drives.FRAME) for name in table]


@pytest.mark.parametrize("step", [-1, 1])
@pytest.mark.parametrize(("table", "name"), NUMBERS, ids=[name for _, name in NUMBERS])
def test_no_number_of_the_constructor_can_change(table, name, step, monkeypatch):
    monkeypatch.setitem(table, name, table[name] + step)
    assert not proof_holds(load(HARD))


@pytest.mark.parametrize("step", [-1, 1])
def test_the_period_cannot_change(step, monkeypatch):
    monkeypatch.setattr(two_drives, "PERIOD", two_drives.PERIOD + step)
    assert not proof_holds(load(HARD))


@pytest.mark.parametrize("order", two_drives.ORDERS, ids="-".join)
def test_the_proof_needs_each_fixed_order(order, monkeypatch):
    monkeypatch.setattr(two_drives, "ORDERS", [pair for pair in two_drives.ORDERS if pair != order])
    assert not proof_holds(load(HARD))


def test_the_wall_is_a_staircase():
    across, up = (list(tour) for tour in two_drives.BLOCK)
    for (x, y), (next_x, next_y) in itertools.pairwise(two_drives.WALL):
        step = (across.index(next_x) - across.index(x), up.index(next_y) - up.index(y))
        assert step in ((1, 0), (0, 1))


# The line-line theorem


def test_the_algorithm_equals_cpsat():
    code = load(HARD)
    result = count_mismatches(code.solve_by_labels, code.stations_without_line_point())
    assert result.mismatches == []
    assert result.checked == SAMPLES


def successors(code, station, label):
    """Each start of the next weld, as the node, t and e, and its label."""
    found = set()
    for robot in (0, 1):
        if not code.can_move(station, label, robot):
            continue
        after = code.move(station, label, robot)
        index = label.begun[robot]
        if (robot, index) in station.welds:
            t = after.free[robot] - station.tours[robot][index]
            found.add(((after.begun, robot), t, after.free[1 - robot], after))
        else:
            found |= successors(code, station, after)
    return found


def roots_with_a_rest(station):
    """The nodes and rests that arise when both robots work without a break from two points."""
    roots = set()
    for points in itertools.product(*(range(len(tour)) for tour in station.tours)):
        begun = list(points)
        free = [0, 0]
        while True:
            next_is_weld = [(robot, begun[robot]) in station.welds for robot in (0, 1)]
            _, is_weld, robot = min((free[r], next_is_weld[r], r) for r in (0, 1))
            if begun[robot] == len(station.tours[robot]):
                break
            begun[robot] += 1
            if is_weld:
                roots.add(((tuple(begun), robot), free[1 - robot] - free[robot]))
                break
            free[robot] += station.tours[robot][begun[robot] - 1]
    return roots


def counts_of_non_roots(code, station):
    """For each state, how many of its undominated successors are not roots."""
    roots = roots_with_a_rest(station)
    seen = set()
    unvisited = [code.START]
    while unvisited:
        following = successors(code, station, unvisited.pop())
        non_roots = 0
        for node, t, e, label in following:
            rivals = [other[3] for other in following if other[0] == node]
            if any(rival != label and code.dominates(rival, label) for rival in rivals):
                continue
            if e > t and (node, e - t) not in roots:
                non_roots += 1
            if (node, e - t) not in seen:
                seen.add((node, e - t))
                unvisited.append(label)
        yield non_roots


def test_a_state_keeps_at_most_one_successor_that_is_not_a_root():
    code = load(HARD)
    counts = set()
    for instance in code.stations_without_line_point():
        station = simplify(instance)
        positive = [[max(length, 1) for length in tour] for tour in station.tours]
        counts.update(counts_of_non_roots(code.NOTEBOOK_3, station._replace(tours=positive)))
    assert max(counts) == 1
