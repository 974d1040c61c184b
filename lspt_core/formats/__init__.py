"""Reading instances and results from files."""

import contextlib
import os
import re
from collections.abc import Iterator
from pathlib import Path

from ..errors import LsptError, shown
from ..instances.jobshop import embed
from ..model import Instance
from ..times import Time
from . import jobshop_text
from .json_text import parse_json
from .sheet import find_header
from .task_table import parse_table
from .text import read_text

_JSON = re.compile(r'\s*(\{\s*"|\[\s*[\[{])')  # and not a title in brackets


@contextlib.contextmanager
def naming(path: str | os.PathLike[str]) -> Iterator[None]:
    """Put the file's name before the message of any error inside."""
    try:
        yield
    except LsptError as error:
        raise type(error)(f"{path}: {error}") from None


def read(
    path: str | os.PathLike[str],
    *,
    sources: int | None = None,
    latency: Time | None = None,
    instance: str | int | None = None,
    encoding: str | None = None,
) -> Instance:
    """Read a JSON instance, a task table or a job-shop file. The content tells which it is.

    Parameters
    ----------
    sources, latency
        The number of sources and their latency. A task table has one source (or those that it
        names) without latency unless they are given; in the other formats they override the file.
    instance
        The name, or the number from 1, of one of several job shops in the file.
    encoding
        For a file that is neither Unicode nor Windows-1252.

    Raises
    ------
    LsptError
        With the file, the row or key, and the cause.
    """
    if not isinstance(path, str | os.PathLike):
        raise LsptError(f"expected the path of a file, found {shown(path)}")
    with naming(path):
        text = read_text(Path(path), encoding)
        return _parse(text, Path(path), instance).with_sources(sources, latency)


def _parse(text: str, path: Path, wanted: str | int | None) -> Instance:
    name = "".join(filter(str.isprintable, path.stem)).strip()
    header = None if _JSON.match(text) else find_header(text)
    if header is None and text.lstrip().startswith(("{", "[")):
        cell = Instance.from_dict(parse_json(text))
    elif header is not None:
        cell = parse_table(text, header, name, str(path))
    elif found := jobshop_text.sections(text):
        index = jobshop_text.choose(found, wanted)
        title = found[index].name or (name if len(found) == 1 else f"{name} {index + 1}")
        return embed(jobshop_text.jobs_of(found[index]), title)
    elif path.suffix.lower() == ".json":
        cell = Instance.from_dict(parse_json(text))
    else:
        raise LsptError(
            "is neither JSON, nor a task table (no header with the columns robot, kind and "
            "duration), nor a job-shop file"
        )
    if wanted is not None and str(wanted) not in ("1", cell.name):
        raise LsptError(f"has no instance {shown(wanted)}; it holds only one")
    return cell
