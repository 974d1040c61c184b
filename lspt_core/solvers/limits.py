"""The scope of `search`, apart from it so that asking does not load Numba."""

from .problem import Problem

DEFAULT_MEMORY = 2 * 10**9
MAX_ROBOTS = 32
MAX_TASKS = 4_000


def search_misfit(problem: Problem) -> str | None:
    """Why `search` cannot take this problem, or None if it can."""
    robots, tasks = len(problem.durations), sum(map(len, problem.durations))
    if robots <= MAX_ROBOTS and tasks <= MAX_TASKS:
        return None
    return (
        f"search takes at most {MAX_ROBOTS} robots and {MAX_TASKS:,} tasks, and this instance has "
        f"{robots:,} and {tasks:,}; use '{'geometric' if robots == 2 else 'cpsat'}' or 'auto'"
    )
