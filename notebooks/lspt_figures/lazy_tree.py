"""Notebook 11: a tree of seven snapshots, as it is split and as a tag moves down it."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from matplotlib.axes import Axes

from lspt.plots.style import ALERT, GREY, INK

from .charts import Point, panels

Snapshot = Any
"""The notebook's own `Snapshot`, with the attribute busy."""
Tag = Any
"""The notebook's own `Tag`, with the attributes swap, add_t and add_e."""


class Tree(NamedTuple):
    """A snapshot with its two subtrees, and a tag that has yet to be carried out on these."""

    left: "Tree | None"
    snapshot: Snapshot
    right: "Tree | None"
    tag: Tag = None


def _draw(
    ax: Axes,
    tree: Tree,
    columns: Iterator[int],
    visited: Collection[Snapshot],
    depth: int = 0,
    is_stale: bool = False,
) -> Point:
    """Draw a subtree in the next free columns, and return the place of its root."""
    stale_below = is_stale or tree.tag is not None
    below = []
    if tree.left is not None:
        below.append(_draw(ax, tree.left, columns, visited, depth + 1, stale_below))
    x, y = next(columns), -depth
    if tree.right is not None:
        below.append(_draw(ax, tree.right, columns, visited, depth + 1, stale_below))
    for child_x, child_y in below:
        ax.plot([x, child_x], [y, child_y], color=GREY, linewidth=1)

    remark = f"busy {tree.snapshot.busy}"
    frame: dict[str, Any] = {"boxstyle": "round", "fc": "white", "ec": INK}
    if is_stale:
        remark = "out of date"
        frame |= {"ec": GREY, "ls": ":"}
    elif tree.snapshot in visited:
        frame |= {"ec": ALERT, "lw": 2.2}
    text = f"{tree.snapshot}\n{remark}"
    ax.text(x, y, text, ha="center", va="center", size=9, color=frame["ec"], bbox=frame)
    if tree.tag is not None:
        _hang_tag(ax, tree.tag, (x, y))
    return x, y


def _hang_tag(ax: Axes, tag: Tag, place: Point) -> None:
    """Write a tag beside a snapshot, on the side away from the tree's middle column."""
    x, y = place
    offset, side = (-0.42, "right") if x < 3 else (0.42, "left")
    swap = "swap,\n" if tag.swap else ""
    words = f"tag: {swap}add ({tag.add_t}, {tag.add_e})"
    paper = {"boxstyle": "square", "fc": "#FFF3C4", "ec": ALERT}
    ax.text(x + offset, y + 0.05, words, ha=side, size=9, color=ALERT, bbox=paper)


def _stages(
    shown: Mapping[str, Sequence[Tree | None]], visited: Collection[Snapshot] = ()
) -> list[Axes]:
    """A row of trees for each title."""
    axes = panels(len(shown), (8.5, 2.2 * len(shown)), across=False)
    for ax, (title, trees) in zip(axes, shown.items(), strict=True):
        columns = iter(range(7))
        for tree in trees:
            if tree is not None:
                _draw(ax, tree, columns, visited)
        ax.set(xlim=(-0.6, 6.6), ylim=(-2.5, 0.6), title=title)
        ax.axis("off")
    return axes


def _balanced(snapshots: Sequence[Snapshot]) -> Tree | None:
    if not snapshots:
        return None
    middle = len(snapshots) // 2
    left, right = _balanced(snapshots[:middle]), _balanced(snapshots[middle + 1 :])
    return Tree(left, snapshots[middle], right)


def _split(
    tree: Tree | None, limit: int, visited: list[Snapshot]
) -> tuple[Tree | None, Tree | None]:
    """The lower and the upper tree. The snapshots on the way are added to `visited`."""
    if tree is None:
        return None, None
    visited.append(tree.snapshot)
    if tree.snapshot.busy <= limit:
        lower, upper = _split(tree.right, limit, visited)
        return tree._replace(right=lower), upper
    lower, upper = _split(tree.left, limit, visited)
    return lower, tree._replace(left=upper)


def split(snapshots: Sequence[Snapshot], limit: int) -> None:
    """A tree of seven sorted snapshots, and the two into which a busy time splits it."""
    whole = _balanced(snapshots)
    visited: list[Snapshot] = []
    halves = _split(whole, limit, visited)
    shown = {
        f"1. The search for the busy time {limit} visits the snapshots in bold frames": [whole],
        "2. The lower tree (left) and the upper tree (right)": list(halves),
    }
    border = sum(snapshot.busy <= limit for snapshot in snapshots) - 0.5
    for ax in _stages(shown, visited):
        ax.axvline(border, color=ALERT, linestyle="--", linewidth=0.9)


def _handed_down(before: Tree | None, after: Tree | None, tag: Tag, levels: int) -> Tree | None:
    """The tree `before` with the tag carried out on so many levels. `after` has its results."""
    if before is None or after is None or levels == 0:
        return before
    left = _handed_down(before.left, after.left, tag, levels - 1)
    right = _handed_down(before.right, after.right, tag, levels - 1)
    if tag.swap:
        left, right = right, left
    return Tree(left, after.snapshot, right, tag if levels == 1 else None)


def hand_down(before: Sequence[Snapshot], after: Sequence[Snapshot], tag: Tag) -> None:
    """A tag on its way down a tree of seven sorted snapshots. `after` is what it makes of each."""
    titles = [
        "1. Seven snapshots, sorted by busy time",
        "2. Move them all: only the root changes",
        "3. A later walk passes the root, and hands the tag down",
    ]
    old, new = _balanced(before), _balanced(after)
    _stages({title: [_handed_down(old, new, tag, levels)] for levels, title in enumerate(titles)})
