"""Each rule broken in turn, one tick away from where it is kept."""

import pytest

import lspt_core as lspt

TOURS = (1, 2, 1), (1, 2, 1)


def broken(second, uses=("L1", "L1"), first=(0, 1, 3), tours=TOURS, **options):
    rules = lspt.check(
        lspt.Instance.from_tours(*tours, **options), lspt.Schedule((first, second), uses)
    )
    return [rule.partition(":")[0] for rule in rules]


def test_tour_order():
    assert broken((0, 3, 5)) == []
    assert broken((0, 3, 4)) == ["tour order"]
    assert broken((-1, 3, 5)) == ["tour order"]


def test_shared_source():
    assert broken((0, 2, 4)) == ["shared source"]
    assert broken((0, 2, 4), ("L1", "L2"), sources=2) == []


def test_latency():
    assert broken((0, 5, 7), latency=2) == []
    assert broken((0, 4, 7), latency=2) == ["latency"]
    assert broken((0, 4.999, 7), latency=2) == ["latency"]


def test_own_welds_need_no_latency():
    assert broken((0,), first=(0, 0, 1, 1), tours=((0, 1, 0, 1), (1,)), latency=5) == []


@pytest.mark.parametrize("source", [None, "L9"])
def test_missing_or_unknown_source(source):
    assert broken((0, 3, 5), ("L1", source)) == ["source"]


def test_named_source():
    data = lspt.Instance.from_tours((0, 1), sources=2).to_dict()
    data["robots"][0]["source"] = "L2"
    rules = lspt.check(lspt.Instance.from_dict(data), lspt.Schedule([[0, 0]], ["L1"]))
    assert rules == ["source: R1 must use L2 but uses L1"]


def test_line_line():
    assert broken((1, 3, 5), line_line=[("R1.D1", "R2.D1")]) == []
    assert broken((0, 3, 5), line_line=[("R1.D1", "R2.D1")] * 2) == ["line-line collision"]


def test_line_point_counts_standing_still():
    point = [("R1.W1", "after", "R2.D1")]
    assert broken((3, 4, 6), line_point=point) == []
    assert broken((0, 3, 5), line_point=point) == ["line-point collision"]


def test_depots():
    assert broken((0, 3, 5), line_point=[("R1.W1", "before", "R2.D1")]) == []
    assert broken((9, 10, 12), line_point=[("R1.W1", "before", "R2.D1")]) == [
        "line-point collision"
    ]
    assert broken((0, 3, 5), line_point=[("R1.D2", "after", "R2.D2")]) == []
    assert broken((0, 3, 5), line_point=[("R2.D2", "after", "R1.D2")]) == ["line-point collision"]


def test_padding_has_no_effect_but_its_points_count():
    tours = (1, 2, 1), (2, 0, 2)
    harmless = {"line_line": [("R1.W1", "R2.W1")], "line_point": [("R2.W1", "after", "R1.D1")]}
    assert broken((0, 2, 2), ("L1", None), tours=tours, **harmless) == []
    assert broken((0, 2, 2), tours=tours, line_point=[("R1.W1", "after", "R2.W1")]) == [
        "line-point collision"
    ]


def test_wrong_shape_or_no_schedule():
    assert broken((0, 3)) == ["shape"]
    assert lspt.check(lspt.Instance.from_tours((1,)), None) == ["there is no schedule"]
