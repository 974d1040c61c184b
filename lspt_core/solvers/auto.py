"""The choice of the fastest exact method."""

import math

from . import geometric
from .clock import Clock
from .limits import cpsat_misfit, search_misfit
from .problem import Outcome, Problem

EFFORT = {3: 1e9, 4: 2e8, 5: 4e7, 6: 7e6, 7: 5e6, 8: 5e6}
"""By number of robots, the work that `search` gets before CP-SAT takes over; 4e7 is about 1 s.

Work is counted rather than timed, so that the same input always takes the same course.
"""


def solve(problem: Problem, clock: Clock, memory: float, workers: int | None) -> Outcome:
    """`geometric` for two robots, `search` for three to eight, and `cpsat` for the rest.

    If the first choice runs out of effort or memory, CP-SAT goes on from its schedule and bound.
    """
    robots = len(problem.durations)
    first, alone = None, cpsat_misfit(problem) is not None
    if robots == 2:
        first = geometric.solve(problem, clock)
    elif (robots in EFFORT or alone) and not search_misfit(problem):
        from . import search

        first = search.solve(problem, clock, memory, math.inf if alone else EFFORT[robots])
    if first is not None:
        proved = first.bound is None or first.bound == first.makespan(problem)
        if proved or alone or first.stopped == "interrupt" or clock.expired:
            return first

    from . import cpsat

    outcome = cpsat.solve(problem, clock, workers, first)
    if first is not None and outcome is not first:
        outcome.details = {"handed_over_from": first.method}
    return outcome
