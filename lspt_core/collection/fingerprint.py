"""A digest of what a figure shows, which does not depend on how a machine renders fonts."""

import hashlib
import re

import numpy as np
from matplotlib.artist import Artist
from matplotlib.figure import Figure
from matplotlib.path import Path

_GETTERS = (
    "text", "label", "position", "rotation", "fontsize", "xydata", "xy", "width", "height",
    "paths", "offsets", "xlim", "ylim", "xscale", "yscale", "color", "facecolor", "edgecolor",
    "hatch", "linewidth", "linestyle", "marker", "markersize", "alpha", "visible", "size_inches",
)  # fmt: skip
_MARK = re.compile(rb"fingerprint ([0-9a-f]{12})")


def fingerprint(figure: Figure) -> str:
    """Take it before the figure is first drawn: layout moves things by the size of their text."""
    digest = hashlib.sha256()
    for artist in figure.findobj():
        digest.update(type(artist).__name__.encode())
        for name in _GETTERS:
            if getter := getattr(artist, f"get_{name}", None):
                digest.update(_canonical(getter()).encode())
    return f"fingerprint {digest.hexdigest()[:12]}"


def _canonical(value: object) -> str:
    if isinstance(value, Path):
        value = value.vertices
    if isinstance(value, np.ndarray):
        value = value.ravel().tolist()
    if isinstance(value, list | tuple):
        return ",".join(map(_canonical, value))
    if isinstance(value, float | np.floating):
        return f"{np.float32(round(float(value), 9) + 0.0):.5g}"
    return (
        ""
        if isinstance(value, Artist) or not isinstance(value, str | int | np.integer)
        else str(value)
    )


def fingerprint_in(content: bytes) -> str | None:
    """The fingerprint stored in the metadata of a figure's file."""
    match = _MARK.search(content)
    return match[1].decode() if match else None
