"""A planner's questions: how many sources, who waits for whom, and why there is no schedule."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from .errors import LsptError
from .fields import FORMAT_VERSION
from .model import Instance, LinePoint, Ref, Robot, Task
from .schedule import Result, Schedule, Timeline
from .solvers import solve
from .solvers.clock import Clock
from .solvers.problem import Problem
from .times import MAX_PLACES, Time, as_length, to_ticks


@dataclass(frozen=True, repr=False)
class SourcePlan:
    """The answer of `fewest_sources`.

    Attributes
    ----------
    count
        The fewest sources found to meet the cycle time, or None.
    proved
        Whether no smaller count (for None: no count) can do. Only a limit makes it False.
    results
        The result for each count that was tried.
    """

    cycle_time: Time
    count: int | None
    proved: bool
    results: dict[int, Result]

    @property
    def result(self) -> Result | None:
        """The schedule and assignment for `count` sources."""
        return None if self.count is None else self.results[self.count]

    def to_dict(self) -> dict[str, Any]:
        """The plan, with the keys of the chosen result, so that `lspt check` can read it."""
        counts = [
            {
                "sources": count,
                "status": r.status,
                "makespan": r.makespan,
                "lower_bound": r.lower_bound,
            }
            for count, r in self.results.items()
        ]
        plan = {"cycle_time": self.cycle_time, "sources": self.count, "proved": self.proved}
        chosen = self.result.to_dict() if self.result else {}
        return {"version": FORMAT_VERSION, **plan, "counts": counts, **chosen}

    def __repr__(self) -> str:
        goal = f"a cycle time of {self.cycle_time}"
        if self.count is not None:
            doubt = "" if self.proved else " (fewer were not ruled out in time)"
            return f"Fewest sources for {goal}: {self.count}{doubt}"
        if self.proved:
            return f"No number of sources is enough for {goal}"
        return f"No number of sources was found to meet {goal} in time"


def fewest_sources(
    instance: Instance, cycle_time: Time, *, time_limit: float | None = None
) -> SourcePlan:
    """The fewest sources with which the last robot is home within `cycle_time`.

    Every count is solved, from the fewest possible to one source a robot, past which nothing
    changes. Sources come and go as in `Instance.with_sources`. `time_limit` is for each count.
    """
    cycle_time = as_length(cycle_time, "cycle time")
    named = {robot.source for robot in instance.robots if robot.source is not None}
    free = sum(robot.needs_laser and robot.source is None for robot in instance.robots)
    results = {}
    for count in range(max(len(named), min(free, 1)), len(named) + free + 1):
        result = results[count] = solve(instance.with_sources(count), time_limit=time_limit)
        if result.status == "infeasible" or result.stopped == "interrupt":
            break

    def meets(makespan: Time | None) -> bool:
        return makespan is not None and to_ticks(makespan, MAX_PLACES) <= to_ticks(
            cycle_time, MAX_PLACES
        )

    fewest = next((count for count in results if meets(results[count].makespan)), None)
    doubts = [count for count in results if meets(results[count].lower_bound)]
    if fewest is None:
        return SourcePlan(cycle_time, None, not doubts and result.stopped != "interrupt", results)
    return SourcePlan(cycle_time, fewest, doubts[0] == fewest, results)


def deadlock(instance: Instance, *, time_limit: float | None = None) -> list[LinePoint]:
    """Line-point collisions that alone leave no schedule, none of which can be spared.

    Nothing else can cause a deadlock: with the rest, tasks may simply run one at a time. If
    `time_limit` runs out, the set still leaves no schedule but may be larger than it need be.
    """
    from .solvers.cpsat import is_deadlocked

    bare = tuple(
        Robot(robot.name, tuple(Task(t.name, "drive", int(t.duration > 0)) for t in robot.tasks))
        for robot in instance.robots
    )

    def blocks(entries: Sequence[LinePoint], clock: Clock) -> bool:
        if not entries or clock.expired:
            return False
        return is_deadlocked(Problem.of(Instance(bare, line_point=tuple(entries))), clock)

    core = list(dict.fromkeys(instance.line_point))
    if not blocks(core, Clock()):
        raise LsptError("the instance has a schedule, so there is no deadlock to explain")
    clock = Clock(time_limit)
    size = len(core)
    while size > 1:  # drop halves, then quarters, and so on down to single entries
        size, start = (size + 1) // 2, 0
        while start < len(core):
            rest = core[:start] + core[start + size :]
            core, start = (rest, start) if blocks(rest, clock) else (core, start + size)
    return core


class Wait(NamedTuple):
    """`task` waits `duration` for the task `cause`; the `reason` is `source` or `collision`."""

    task: Ref
    duration: Time
    reason: str
    cause: Ref | None


def waits(instance: Instance, schedule: Schedule) -> list[Wait]:
    """Each time that a robot stands still, with the task whose end lets it go on.

    A wait that no rule calls for has the reason `none` and no cause.
    """
    times, problem = Timeline(instance, schedule), Problem.of(instance)
    rivals = problem.rivals()
    latency = {source.name: times.ticks(source.latency) for source in instance.sources}
    releases = {
        (source, times.ends[r][j] + latency[source]): (r, j)
        for r, source in enumerate(schedule.sources)
        for j, weld in enumerate(problem.welds[r])
        if weld and source in latency
    }
    found = []
    for r, row in enumerate(times.starts):
        for j, start in enumerate(row):
            if times.wait(r, j) > 0:
                reason, cause = "source", releases.get((schedule.sources[r] or "", start))
                if cause is None or cause[0] == r or not problem.welds[r][j]:
                    cause = next(
                        ((s, i) for s, i in rivals[r, j] if times.ends[s][i] == start), None
                    )
                    reason = "collision" if cause else "none"
                elif cause in rivals[r, j]:  # another source would not let it go much earlier
                    reason = "collision"
                found.append(Wait((r, j), times.time(times.wait(r, j)), reason, cause))
    return found
