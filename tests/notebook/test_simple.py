import random

import lspt
from lspt.notebook.simple import only_robots, simplify, tours_of, with_times
from lspt.released.plain import backwards, plain
from lspt_core.instances.sampling import random_instance

CELL = lspt.Instance.from_tours(
    (1, 2, 3), (4, 5), (6,), latency=7, line_point=[("R3.D1", "after", "R1.D1")]
)


def test_a_wall_brings_its_clashes():
    cell = simplify(CELL)
    assert (cell.welds, cell.latency, cell.line_point) == ({(0, 1), (1, 1)}, 7, {((2, 0), (0, 1))})
    assert cell.line_line == {pair for j in (0, 1) for pair in (((2, 0), (0, j)), ((0, j), (2, 0)))}
    assert not simplify(CELL.with_sources(3)).welds


def test_only_robots():
    assert only_robots(simplify(CELL), (0, 2)) == simplify(
        lspt.Instance.from_tours(
            (1, 2, 3), (6,), latency=7, line_point=[("R2.D1", "after", "R1.D1")]
        )
    )


def test_backwards():
    assert backwards(plain(CELL)).walls == {((2, 0), (0, 2))}
    cell = plain(random_instance(random.Random(1), 3, 2, 9, 2, 4, 4))
    assert backwards(cell) != cell == backwards(backwards(cell))


def test_with_times_keeps_the_collisions():
    other = with_times(CELL, [[3, 2, 1], [1, 1], [1]], 0)
    assert tours_of(other) == [[3, 2, 1], [1, 1], [1]] and other.line_point == CELL.line_point
    assert other.sources[0].latency == 0
