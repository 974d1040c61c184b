"""The bulk theorem and the sweep theorem, on the code of notebook 11 as it stands in its cells.

With `LSPT_SAMPLES=3000` each algorithm meets CP-SAT on 3,000 awkward stations.
"""

import functools
import inspect
import math
import random
from dataclasses import replace

import pytest
from notebook_code import load
from support import SAMPLES

from lspt import Instance
from lspt.notebook import hops
from lspt.notebook.agreement import count_mismatches, optimum
from lspt.notebook.simple import simplify, with_times
from lspt_core.instances import two_drives
from lspt_core.instances.sampling import random_instance

FAST = "11_two_robots_in_n_log_n"


@pytest.mark.parametrize(
    ("notebook", "algorithm", "generator"),
    [
        (FAST, "solve_by_fronts", "stations_with_latency"),
        (FAST, "solve_in_bulk", "stations_with_latency"),
        (FAST, "solve_by_sweep", "stations_without_latency"),
    ],
)
def test_the_algorithm_equals_cpsat(notebook, algorithm, generator):
    code = load(notebook)
    result = count_mismatches(getattr(code, algorithm), getattr(code, generator)())
    assert result.mismatches == []
    assert result.checked == SAMPLES


@functools.cache
def awkward(generator):
    """A fixed sample, so that a step is missed or not whatever `SAMPLES` is."""
    return getattr(load(FAST, count=300), generator)()


@pytest.mark.parametrize("generator", ["stations_with_latency", "stations_without_latency"])
def test_the_stations_are_awkward(generator):
    stations = [simplify(instance) for instance in awkward(generator)]
    assert any(0 in station.tours[0] for station in stations)
    assert any(set(station.tours[0]) & set(station.tours[1]) for station in stations)
    assert any(point == 0 for station in stations for _, (_, point) in station.line_point)
    assert any(optimum(instance) is None for instance in awkward(generator))


def goes_wrong(algorithm, stations):
    """Whether the algorithm misses an optimum, breaks a rule or stops with an error."""
    try:
        return any(count_mismatches(algorithm, [station]).wrong for station in stations)
    except (AssertionError, AttributeError, KeyError):
        return True


KEEP_LENGTH_0 = ("max(factor * length, 1)", "factor * length")
SMALL_FACTOR = ("len(station.tours[0]) + len(station.tours[1]) + 1\n", "2\n")

# Each step, with its text in the notebook and the text that leaves it out.
STEPS_IN_BULK = {
    "the factor exceeds N": SMALL_FACTOR,
    "stretch the latency": ("latency=factor * station.latency", "latency=station.latency"),
    "shift": ("Tag(False, hop.a, hop.d)", "NO_TAG"),
    "swap": ("Tag(True, hop.b, hop.c)", "Tag(False, hop.b, hop.c)"),
    "join the bulks": ("tree = join(tree, bulk)", "pass"),
    "join both bulks": ("tree = join(tree, bulk)", "tree = bulk"),
    "insert the single snapshots": ("tree = insert(tree, snapshot, rng)", "pass"),
    "leave high out of the bulk": ("split(others, high - 1)", "split(others, high)"),
    "send on a short busy time": ("chosen.append(short.least_t)", "pass"),
    "choose the least t": ("chosen.append(short.least_t)", "chosen.append(short.snapshot)"),
    "send on a long busy time": ("chosen.append(long.least_e)", "pass"),
    "choose the least e": ("chosen.append(long.least_e)", "chosen.append(long.snapshot)"),
    "send on the bulk": ("bulks[hop.target].append(with_tag(bulk, tag))", "pass"),
    "move the bulk": ("append(with_tag(bulk, tag))", "append(bulk)"),
    "take the earliest finish": ("min(singles[FINISH],", "max(singles[FINISH],"),
    "note the history": ("(snapshot.history, node, hop)", "(None, node, hop)"),
}
STEPS_OF_THE_SWEEP = {
    "a task of length 0 gets length 1": KEEP_LENGTH_0,
    "the factor exceeds N": SMALL_FACTOR,
    "obstacles for the source": (" | set(itertools.product(first_welds, second_welds))", ""),
    "upper left corners": ("corners.add((obstacle.left, obstacle.top))", "pass"),
    "lower right corners": ("corners.add((obstacle.right, obstacle.bottom))", "pass"),
    "cracks": ("crack_ends[ys[j]].append(xs[i + 1])", "pass"),
    "a crack may end at q": (
        "bisect_right(crack_ends[y], x)",
        "bisect_left(crack_ends[y], x or 1)",
    ),
    "no diagonal to the right of q": (
        "overwrite(version, slots, slots[own + 1 :], None)",
        "version",
    ),
    "q's own diagonal": ("slots[own + 1 :], None", "slots[own:], None"),
    "put q into its slot": ("tree = overwrite(tree, slots, slots[own : own + 1], (x, y))", "pass"),
    "obstacles stop diagonals": ("tree = overwrite(tree, slots, slots[first:stop], None)", "pass"),
    "a diagonal may touch an upper left corner": (
        "first = bisect_right(diag",
        "first = bisect_left(diag",
    ),
    "a diagonal may touch a lower right corner": (
        "stop = bisect_left(diag",
        "stop = bisect_right(diag",
    ),
    "flat arcs": ("(x + flat_value, flat_from)", "(math.inf, ORIGIN)"),
    "steep arcs": ("(y + steep_value, steep_from)", "(math.inf, ORIGIN)"),
}


@functools.cache
def stations_with_long_fronts():
    """Short welds between long drives, where bulks hold several snapshots and meet."""
    rng = random.Random(1)
    stations = []
    for _ in range(100):
        instance = random_instance(rng, 2, 4, 30, rng.randint(1, 15), line_line=rng.randint(0, 6))
        tours = []
        for robot in instance.robots:
            tours.append([1 if task.needs_laser else task.duration for task in robot.tasks])
        stations.append(with_times(instance, tours))
    return stations


def test_the_bulk_algorithm_on_long_fronts():
    assert not goes_wrong(load(FAST).solve_in_bulk, stations_with_long_fronts())


def test_the_lists_of_the_lesson_hold_what_the_trees_hold():
    code = load(FAST)
    for instance in awkward("stations_with_latency") + stations_with_long_fronts():
        station, _ = code.stretch(instance)
        graph = hops.hop_graph(station)
        lists, _ = code.move_lists(graph)
        trees, _ = code.move_in_bulk(graph)
        for node in graph:
            in_lists = [(s.t, s.e) for bulk in lists[node] for s in bulk]
            in_trees = [(s.t, s.e) for bulk in trees[node] for s in code.snapshots_in(bulk)]
            assert sorted(in_lists) == sorted(in_trees)


@pytest.mark.parametrize("step", STEPS_IN_BULK)
def test_the_bulk_algorithm_needs_each_step(step):
    code = load(FAST, *STEPS_IN_BULK[step])
    stations = awkward("stations_with_latency") + stations_with_long_fronts()
    assert goes_wrong(code.solve_in_bulk, stations)


STEPS_OF_A_HOP = {
    "the source is closed after a weld": ("weld_ends + station.latency", "weld_ends"),
    "try the busy time 0": ("t=0, e=0", "t=0, e=1000"),
    "try an endless busy time": ("t=-math.inf, e=0", "t=-1, e=0"),
}


@pytest.mark.parametrize("step", STEPS_OF_A_HOP)
def test_the_bulk_algorithm_needs_each_step_of_a_hop(step, monkeypatch):
    old, new = STEPS_OF_A_HOP[step]
    source = inspect.getsource(hops)
    assert source.count(old) == 1
    changed = {"__name__": hops.__name__}
    exec(source.replace(old, new), changed)
    monkeypatch.setattr(hops, "hop_graph", changed["hop_graph"])
    stations = awkward("stations_with_latency") + stations_with_long_fronts()
    assert goes_wrong(load(FAST).solve_in_bulk, stations)


STEPS_OF_A_MOVE = {
    "nothing": ("", ""),
    "forbid a move": (" and (task, others_point) not in station.line_point", ""),
    "wait for a collision": ("start = max(start, label.free[other])", "pass"),
    "wait for the source": ("label.source[robot] if task in station.welds else ", ""),
    "move in the order of the starts": ("free[other] = max(free[other], start)", "pass"),
}


@pytest.mark.parametrize("step", STEPS_OF_A_MOVE)
def test_the_bulk_algorithm_needs_each_step_of_a_move(step, monkeypatch):
    changed = load("03_latency", *STEPS_OF_A_MOVE[step])
    monkeypatch.setattr(hops, "_notebook3", lambda: changed)
    is_wrong = goes_wrong(load(FAST).solve_in_bulk, awkward("stations_with_latency"))
    assert is_wrong == (step != "nothing")


def test_moves_can_do_without_stretching():
    """The same moves are allowed with lengths of 0, so stretching only shortens the proof."""
    code = load(FAST, *KEEP_LENGTH_0)
    assert not goes_wrong(code.solve_in_bulk, code.stations_with_latency())


def test_the_sweep_refuses_latency():
    instance = Instance.from_tours((1, 1, 1), (1, 1, 1), latency=5)
    with pytest.raises(AssertionError, match="latency"):
        load(FAST).solve_by_sweep(instance)


def test_robots_that_are_tied_to_one_of_two_sources_are_refused():
    instance = Instance.from_tours((1, 1, 1), (1, 1, 1), sources=2)
    robots = [replace(robot, source=instance.sources[0].name) for robot in instance.robots]
    with pytest.raises(AssertionError, match="tied"):
        load(FAST).solve_by_sweep(replace(instance, robots=robots))


def test_a_pair_beside_a_point_stays_if_the_task_there_has_length_0():
    instance = Instance.from_tours((2,), (1, 0, 0, 0, 1), sources=2)
    instance = replace(instance, line_point=[((0, 0), "before", (1, 2))])
    assert ((0, 0), (1, 2)) in simplify(instance).line_line
    assert not goes_wrong(load(FAST).solve_by_sweep, [instance])


@pytest.mark.parametrize("step", STEPS_OF_THE_SWEEP)
def test_the_sweep_needs_each_step(step):
    code = load(FAST, *STEPS_OF_THE_SWEEP[step])
    assert goes_wrong(code.solve_by_sweep, awkward("stations_without_latency"))


def tree_acts_like_a_list(code):
    """Insert, move and split at random, beside a sorted list that does the same."""
    rng = random.Random(1)
    tree = None
    snapshots = []
    for _ in range(200):
        snapshot = code.Snapshot(rng.randint(-50, 50), rng.randint(-50, 50))
        tree = code.insert(tree, snapshot, rng)
        snapshots.append(snapshot)
        for _ in range(2):
            tag = code.Tag(rng.random() < 0.5, rng.randint(-5, 5), rng.randint(-5, 5))
            tree = code.with_tag(tree, tag)
            snapshots = [code.apply(tag, snapshot) for snapshot in snapshots]
        if tree.least_t.t != min(snapshot.t for snapshot in snapshots):
            return False
        if tree.least_e.e != min(snapshot.e for snapshot in snapshots):
            return False
        busy = rng.randint(-50, 50)
        lower, upper = code.split(tree, busy)
        if sorted(code.snapshots_in(lower)) != sorted(s for s in snapshots if s.busy <= busy):
            return False
        tree = code.join(lower, upper)
    return True


STEPS_OF_THE_TREE = {
    "a swap exchanges the subtrees": ("left, right = right, left", "pass"),
    "a swap exchanges the minima": ("least_t, least_e = least_e, least_t", "pass"),
    "pass the tag down": ("with_tag(tree.left, tree.tag)", "tree.left"),
    "keep the old tag": ("combine(tree.tag, tag)", "tag"),
    "a swap exchanges the old sums": ("add_t, add_e = add_e, add_t", "pass"),
    "two swaps cancel": ("old.swap != new.swap", "new.swap"),
    "note the least t": ("least_t = child.least_t", "pass"),
    "note the least e": ("least_e = child.least_e", "pass"),
}


def test_the_tree_acts_like_a_sorted_list():
    assert tree_acts_like_a_list(load(FAST))


@pytest.mark.parametrize("step", STEPS_OF_THE_TREE)
def test_the_tree_needs_each_step(step):
    assert not tree_acts_like_a_list(load(FAST, *STEPS_OF_THE_TREE[step]))


def test_both_facts_are_asserted():
    code = load(FAST)
    rng = random.Random(1)
    bulks = [code.insert(None, code.Snapshot(0, busy), rng) for busy in (1, 2, 3)]
    with pytest.raises(AssertionError, match="Fact 2"):
        code.gather(bulks, [], rng)
    with pytest.raises(AssertionError, match="Fact 2"):
        code.gather([code.join(bulks[0], bulks[2]), bulks[1]], [], rng)
    with pytest.raises(AssertionError, match="Fact 1"):
        code.solve_in_bulk(two_drives.TwoDrives([1, 2, 4]).instance)


def many_arcs(size):
    """Two rows of obstacles, with free flat arcs from most corners of one to those of the other."""
    first_tour = [1] * size + [10 * size, 1, 1]
    second_tour = [1] * (size + 2)
    row = [((0, index), (1, 0)) for index in range(size)]
    column = [((0, size + 1), (1, index)) for index in range(1, size + 1)]
    instance = Instance.from_tours(first_tour, second_tour, sources=2)
    return replace(instance, line_line=row + column)


def growth(code, function, algorithm, family):
    """By what factor the calls of a function, divided by n log n, grow from size 20 to size 160."""
    ratios = []
    for size in (20, 160):
        calls = code.count_calls([getattr(code, function)], getattr(code, algorithm), family(size))
        ratios.append(calls / (size * math.log(size)))
    return ratios[1] / ratios[0]


def test_the_priorities_serve_only_the_bound():
    code = load(FAST)
    unbalanced = load(FAST, "None, rng.random())", "None, 0)")
    assert not goes_wrong(unbalanced.solve_in_bulk, awkward("stations_with_latency"))
    assert growth(code, "make_tree", "solve_in_bulk", code.fan) < 1.2
    assert growth(unbalanced, "make_tree", "solve_in_bulk", code.fan) > 2


def test_remembering_the_minima_serves_only_the_bound():
    code = load(FAST)
    forgetful = load(FAST, "known[tree] = min(", "return min(")
    assert not goes_wrong(forgetful.solve_by_sweep, awkward("stations_without_latency"))
    assert growth(code, "overwrite", "solve_by_sweep", many_arcs) < 1.2
    assert growth(code, "minimum", "solve_by_sweep", many_arcs) < 1.2
    assert growth(forgetful, "minimum", "solve_by_sweep", many_arcs) > 2
