"""Job-shop files: the standard layout, the OR-Library's collection, and Taillard's layout."""

import itertools
import re
from dataclasses import dataclass, field

from ..errors import LsptError, counted, shown
from ..fields import require_within
from ..instances.jobshop import Job
from ..model import MAX_ROBOTS, MAX_TASKS
from ..times import as_length
from .numbers import parse_number

_TITLE = re.compile(r"[#\s]*instance\s+(\S+)\s*", re.IGNORECASE)
_NUMBERS = re.compile(r"[+-]?\d[\d.]*(?:\s+\S+)*")
_WORD = re.compile(r"[^\W\d]{2}")


@dataclass
class Section:
    """The lines of numbers of one instance, each with its place in the file."""

    name: str | None = None
    taillard: bool = False
    titled: bool = False
    lines: list[tuple[int, list[str]]] = field(default_factory=list)
    cut_off: bool = False


def sections(text: str) -> list[Section]:
    """The instances in a file; none if it does not look like a job shop."""
    found = [Section()]
    lines = text.split("\n")
    for number, line in enumerate(lines, 1):
        content = line.partition("#")[0].strip()
        if title := _TITLE.fullmatch(line):
            found.append(Section(title[1], titled=True))
        elif content.lower().startswith("nb of jobs"):
            found.append(Section(None if found[-1].lines else found[-1].name, True, True))
        elif _NUMBERS.fullmatch(content) and (found[-1].lines or not _WORD.search(content)):
            found[-1].lines.append((number, content.split()))
            found[-1].cut_off = number == len(lines)
    if any(section.titled and section.lines for section in found):
        return [section for section in found[1:] if section.lines or section is found[-1]]
    return [section for section in found if section.lines and len(section.lines[0][1]) > 1]


def choose(found: list[Section], wanted: str | int | None) -> int:
    """The index of the instance with this name, or with this number counted from 1."""
    if wanted is None and len(found) == 1:
        return 0
    names = [section.name or str(n) for n, section in enumerate(found, 1)]
    key = str(wanted).strip().casefold()
    for known in ([name.casefold() for name in names], [str(n + 1) for n in range(len(found))]):
        if wanted is not None and key in known:
            return known.index(key)
    lacks = "" if wanted is None else f"has no instance {shown(wanted)}; it "
    listed = ", ".join(names[:200]) + (", ..." if len(names) > 200 else "")
    raise LsptError(
        f"{lacks}holds {counted(len(found), 'instance')}; choose one with --instance, by name or "
        f"by number from 1: {listed}"
    )


def jobs_of(section: Section) -> list[Job]:
    """Each job's operations as (machine, time)."""
    if not section.lines:
        raise LsptError("the last instance has no numbers; is the file truncated?")
    (top, header), *body = section.lines
    if len(header) != 2 and not (section.taillard and len(header) > 2):
        raise LsptError(
            f"line {top}: expected the numbers of jobs and machines, found {len(header)} values"
        )
    count, machines = (_whole(word, top) for word in header[:2])
    require_within(count, MAX_ROBOTS, "robots (jobs)")
    expected = count * (1 + section.taillard)
    if len(body) != expected or not count:
        cut = "; is the file truncated?" if len(body) < expected else ""
        raise LsptError(
            f"line {top}: the header promises {counted(count, 'job')} in "
            f"{counted(expected, 'line')}, but {len(body):,} follow{cut}"
        )
    require_within(sum(len(words) for _, words in body) // 2, MAX_TASKS, "tasks")
    if section.taillard:
        for number, words in body:
            if len(words) != machines:
                raise LsptError(
                    f"line {number}: {len(words)} values, but the header promises {machines}"
                )
        rows = [
            (a, b, times, order)
            for (a, times), (b, order) in zip(body[:count], body[count:], strict=True)
        ]
    else:
        for number, words in body:
            if len(words) % 2:
                raise LsptError(
                    f"line {number}: {len(words)} values, but machines and times come in pairs"
                )
        rows = [(number, number, words[1::2], words[::2]) for number, words in body]
    jobs: list[Job] = [
        [
            (_whole(machine, b), as_length(parse_number(time, f"line {a}"), f"line {a}"))
            for machine, time in zip(order, times, strict=True)
        ]
        for a, b, times, order in rows
    ]
    _check_machines(jobs, [row[1] for row in rows], machines, top, section.cut_off)
    return jobs


def _whole(word: str, number: int) -> int:
    if not (word.isascii() and word.isdigit() and len(word) < 16):
        raise LsptError(f"line {number}: expected a whole number, found {shown(word)}")
    return int(word)


def _check_machines(
    jobs: list[Job], numbers: list[int], machines: int, top: int, cut_off: bool
) -> None:
    """Compare with the header. Machines count from 0 or from 1, and jobs may differ in length."""
    used = {machine for machine, _ in itertools.chain(*jobs)}
    for number, job in zip(numbers, jobs, strict=True):
        for machine, _ in job:
            if machine > machines - (0 in used):
                raise LsptError(
                    f"line {number}: machine {machine}, but the header promises only {machines}"
                )
    full = [len(job) == len({machine for machine, _ in job}) == len(used) for job in jobs]
    if len(used) < machines and len(jobs) > 1 and all(full):
        raise LsptError(
            f"line {top}: the header promises {machines} machines, but every job has {len(used)}"
        )
    # One short job among complete ones is a slip, unless the shop is too small to tell.
    if full.count(False) == 1 and (len(jobs) > 3 or (cut_off and len(jobs) > 1 and not full[-1])):
        odd = full.index(False)
        if len(jobs[odd]) < machines == len(used):
            raise LsptError(
                f"line {numbers[odd]}: {counted(len(jobs[odd]), 'operation')}, but the header and "
                "all "
                f"other jobs have {machines}; is the file truncated?"
            )
