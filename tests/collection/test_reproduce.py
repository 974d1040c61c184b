"""The batch and its report, on small notebooks of the test's own."""

import json
import re
import runpy
import subprocess
import sys

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

from lspt_core.cli import main
from lspt_core.collection import batch
from lspt_core.collection.compare import table_differences
from lspt_core.collection.display import escaped
from lspt_core.collection.parameters import overrides
from lspt_core.collection.places import NOTEBOOKS, ROOT


def write_notebook(folder, name, code):
    parameters = new_code_cell(
        'sizes = [1]\nfull = False\nout = ""', metadata={"tags": ["parameters"]}
    )
    opening = f"from lspt_core.collection.page import Page\npage = Page({name!r}, out)"
    cells = [new_markdown_cell("[next](02_bad.ipynb), [gone](03_gone.ipynb), $x^2$"), parameters]
    notebook = new_notebook(cells=[*cells, new_code_cell(opening), new_code_cell(code)])
    notebook.metadata.kernelspec = {
        "name": "python3",
        "language": "python",
        "display_name": "Python 3",
    }
    nbformat.write(notebook, folder / f"{name}.ipynb")


def test_a_failure_is_named_and_the_others_finish(tmp_path, monkeypatch, capsys):
    write_notebook(
        tmp_path,
        "01_good",
        "page.claim('Lemma 1', '<b>', as_printed=sizes == [2, 3] and full, evidence='e')",
    )
    write_notebook(tmp_path, "02_bad", "page.claim('Lemma 2', 's', as_printed=False, evidence='e')")
    write_notebook(tmp_path, "04_input", "import lspt_core\nlspt_core.read('nowhere')")
    monkeypatch.setattr(batch, "NOTEBOOKS", tmp_path)
    foreign = tmp_path / "jupyter/kernels/python3"
    foreign.mkdir(parents=True)
    (foreign / "kernel.json").write_text(
        '{"argv": ["false"], "display_name": "x", "language": "python"}'
    )
    monkeypatch.setenv("JUPYTER_PATH", str(tmp_path / "jupyter"))

    out = tmp_path / "out"
    assert main(["reproduce", "--out", str(out), "--full", "-p", "sizes", "[2, 3]"]) == 1
    printed = capsys.readouterr().out
    assert re.search(r"02_bad FAILED in cell \[4\].*expected 'holds', found 'fails'", printed)
    assert re.search(r"04_input FAILED in cell \[4\].*nowhere: cannot be read", printed)
    claims = json.loads((out / "claims.json").read_text())
    assert [(c["statement"], c["verdict"], c["notebook"]) for c in claims] == [
        ("Lemma 1", "holds", "01_good"),
        ("Lemma 2", "fails", "02_bad"),
    ]
    for page in out.rglob("*.html"):
        for link in re.findall(r'href="([^"#]+)"', page.read_text()):
            assert (page.parent / link).exists(), link
    assert "&lt;b&gt;" in (out / "index.html").read_text()
    assert "<msup>" in (out / "notebooks/01_good.html").read_text()


def test_out_cannot_be_the_collection(capsys):
    assert main(["reproduce", "--out", str(ROOT)]) == 2
    assert "would overwrite" in capsys.readouterr().err


def test_parameters_take_the_type_of_their_default():
    given = {"epsilons": "1e-3,0.5", "seed": "7", "file": "12", "slider": "False"}
    values = overrides(sorted(NOTEBOOKS.glob("0[267]*")), given)
    assert list(values.values()) == [
        {"seed": 7, "slider": False},
        {"epsilons": [0.001, 0.5], "seed": 7},
        {"file": "12"},
    ]


def test_table_differences(tmp_path):
    for folder, value in (("new", 2), ("old", 3)):
        (tmp_path / folder).mkdir()
        (tmp_path / folder / "a.csv").write_text(f"x,y\n1,{value}\n")
        (tmp_path / folder / "b.csv").write_text("x\n1\n")
    found = table_differences(
        ["a.csv", "b.csv", "c_timing.csv"], tmp_path / "new", tmp_path / "old"
    )
    assert found == {
        "a.csv": "1 changed cell, the first in line 2, y: 2 instead of 3",
        "b.csv": None,
    }


@pytest.mark.parametrize(
    ("name", "old", "new"),
    [
        ("figures/four_rules.svg", b"fingerprint ", b"fingerprint 0"),
        ("data/results/four_rules.csv", b"One", b"Two"),
        ("notebooks/01_problem.ipynb", b"Status: in", b"Status: "),
    ],
)
def test_a_stale_file_is_found(name, old, new):
    script = runpy.run_path(str(ROOT / "scripts/outputs.py"))
    files = script["committed_files"](ROOT)
    assert list(script["stale"](files | {name: files[name].replace(old, new)}, files)) == [
        f"{name} is stale"
    ]


def test_nbval_really_compares(tmp_path):
    notebook = nbformat.read(NOTEBOOKS / "00_start_here.ipynb", as_version=4)
    picture = next(o for c in notebook.cells for o in c.get("outputs", ()) if "image/png" in o.data)
    picture.data["text/plain"] = picture.data["text/plain"].replace("fingerprint ", "fingerprint 0")
    nbformat.write(notebook, tmp_path / "changed.ipynb")
    command = [
        sys.executable,
        "-m",
        "pytest",
        "--nbval",
        "--nbval-current-env",
        "-q",
        "changed.ipynb",
    ]
    assert (
        "1 failed" in subprocess.run(command, cwd=tmp_path, capture_output=True, text=True).stdout
    )


def test_users_text_is_neither_markup_nor_a_formula():
    assert escaped("<b>$x$") == "&lt;b&gt;<span>$</span>x<span>$</span>"
