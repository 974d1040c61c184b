"""One lesson's algorithms in another, read from the notebook itself so that they are the same."""

import ast
import json
from types import ModuleType

from lspt.notebook.paths import NOTEBOOKS
from lspt_core.errors import LsptError, quote_value, suggestion

DEFINITIONS = (ast.Import, ast.ImportFrom, ast.FunctionDef, ast.ClassDef)
LEFT_OUT = {"check", "figure", "solution"}
"""The tags of cells that hold none of a lesson's algorithms."""


def borrow(notebook: str) -> ModuleType:
    """A lesson's imports, functions, classes and CONSTANTS, as it is saved. Nothing else is run.

    Parameters
    ----------
    notebook
        The notebook's name, without `.ipynb`.

    Returns
    -------
    ModuleType
        A module with these names. A function that reads one of the notebook's variables will not
        find it there.

    Raises
    ------
    LsptError
        If there is no such notebook.

    Examples
    --------
    >>> import lspt
    >>> station = lspt.Instance.from_tours((1, 2, 1), (1, 1, 2), latency=1)
    >>> borrow("05_transversal_graph").search(station).starts
    ((0, 3, 5), (0, 1, 2))
    """
    paths = {path.stem: path for path in NOTEBOOKS.glob("*.ipynb")}
    if notebook not in paths:
        raise LsptError(f"unknown notebook {quote_value(notebook)}{suggestion(notebook, paths)}")

    module = ModuleType(notebook)
    # Read as plain JSON, since importing nbformat takes two seconds.
    for cell in json.loads(paths[notebook].read_text(encoding="utf-8"))["cells"]:
        if cell["cell_type"] != "code" or LEFT_OUT.intersection(cell["metadata"].get("tags", ())):
            continue
        code = _definitions("".join(cell["source"]))
        exec(compile(code, f"<{notebook}>", "exec"), vars(module))
    return module


def _definitions(source: str) -> ast.Module:
    """The statements of a cell that import or define something."""
    try:
        code = ast.parse(source)
    except SyntaxError:  # a cell of the reader's own, such as one with a %magic
        return ast.parse("")
    code.body = [statement for statement in code.body if _is_definition(statement)]
    return code


def _is_definition(statement: ast.stmt) -> bool:
    if isinstance(statement, ast.Assign):
        return ast.unparse(statement.targets[0]).isupper()
    return isinstance(statement, DEFINITIONS)
