"""`lspt lab`: the copy, and a real JupyterLab on the loopback address."""

import json
import os
import re
import socket
import subprocess
import sys
import time
from urllib.request import ProxyHandler, Request, build_opener

import pytest
from jupyterlab.labapp import LabApp

from lspt.cli.main import main
from lspt.notebook.paths import NOTEBOOKS, ROOT
from lspt.reproduce.contents import collection_files


@pytest.fixture
def launched(monkeypatch, tmp_path):
    calls = []
    monkeypatch.setattr(LabApp, "launch_instance", calls.append)
    monkeypatch.setenv("JUPYTER_PREFER_ENV_PATH", "0")
    monkeypatch.chdir(tmp_path)
    return calls


def test_what_is_left_out(tmp_path):
    wanted = ["data/cases/a.jsonl", "docs/a.md", "notebooks/00.ipynb"]
    others = ["notebooks/lspt_figures/a.py", "data/.ipynb_checkpoints/a.csv", "docs/.a.md.swp"]
    for name in wanted + others + ["notebooks/.ipynb_checkpoints/00.ipynb"]:
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).touch()
    assert collection_files(tmp_path) == wanted


def test_the_copy_is_whole_and_its_links_lead_somewhere(launched, tmp_path):
    assert main(["lab"]) == 0
    copy = tmp_path / "lspt-lab"
    assert sorted(os.listdir(copy / "notebooks")) == sorted(
        path.name for path in NOTEBOOKS.glob("*.ipynb")
    )
    assert (copy / "data/cases/named.jsonl").is_file()
    for page in [*copy.glob("notebooks/*"), *copy.glob("docs/*.md")]:
        text = page.read_text(encoding="utf-8")
        for link in re.findall(r"\]\((?!https?:)([\w./-]+\.[a-z]+)[)#]", text):
            assert (page.parent / link).exists(), (page.name, link)


def test_a_changed_file_is_kept_and_a_missing_one_comes_back(launched, tmp_path, capsys):
    main(["lab", "."])
    changed, missing = tmp_path / "notebooks/01_problem.ipynb", tmp_path / "docs/methods.md"
    changed.write_text("mine")
    missing.unlink()
    capsys.readouterr()
    assert main(["lab", "."]) == 0
    kept, copied = capsys.readouterr().out.splitlines()
    assert re.match("Kept notebooks.01_problem.ipynb", kept) and copied == "Copied 1 file to ."
    assert changed.read_text() == "mine"
    assert missing.read_bytes() == (ROOT / "docs/methods.md").read_bytes()


@pytest.mark.parametrize(("words", "folder"), [([], "lspt-lab"), (["{a b}"], "{a b}")])
def test_options_go_to_jupyterlab(launched, words, folder, tmp_path):
    assert main(["lab", *words, "--", "--port", "9999"]) == 0
    root = tmp_path.resolve() / folder
    first = root / "notebooks/00_start_here.ipynb"
    start = "--LabApp.default_url=/lab/tree/notebooks/00_start_here.ipynb"
    assert launched == [[str(first), f"--ServerApp.root_dir={root}", "--port", "9999", start]]


def test_the_user_may_choose_another_start(launched):
    assert main(["lab", "--", "--LabApp.default_url=/lab"]) == 0
    assert [word for word in launched[0] if "default_url" in word] == ["--LabApp.default_url=/lab"]


@pytest.mark.parametrize("option", ["--notebook-dir=.", "--ServerApp.root_dir ."])
def test_the_user_may_serve_a_folder_above(launched, option, tmp_path):
    assert main(["lab", "--", *option.split()]) == 0
    assert launched[0][1:] == [
        f"--ServerApp.root_dir={tmp_path.resolve()}",
        "--LabApp.default_url=/lab/tree/lspt-lab/notebooks/00_start_here.ipynb",
    ]


def test_a_served_folder_without_the_notebooks_is_refused(launched, tmp_path, capsys):
    assert main(["lab", "--", "--notebook-dir=elsewhere"]) == 2
    assert "as in: lspt lab DIR" in capsys.readouterr().err
    assert not launched and not list(tmp_path.iterdir())


def test_a_file_is_no_folder(launched, tmp_path, capsys):
    (tmp_path / "notes").write_text("mine")
    assert main(["lab", "notes"]) == 2 and not launched
    assert "notes: is a file" in capsys.readouterr().err


def is_listening(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


def test_jupyterlab_starts_on_the_first_notebook_and_serves_data_and_docs(tmp_path):
    runtime, log = tmp_path / "runtime", tmp_path / "log"
    folders = {f"JUPYTER_{kind}_DIR": str(runtime) for kind in ("RUNTIME", "CONFIG", "DATA")}
    options = ["--no-browser", "--allow-root", "--ip=127.0.0.1"]
    command = [sys.executable, "-m", "lspt", "lab", "work", "--", *options]
    with log.open("w") as file:
        server = subprocess.Popen(command, cwd=tmp_path, env=os.environ | folders, stderr=file)
    try:
        while "to stop this server" not in log.read_text():
            assert server.poll() is None, log.read_text()
            time.sleep(0.1)
        about = json.loads(next(runtime.glob("jpserver-*.json")).read_text())
        while not is_listening(about["port"]):  # Jupyter names its address before it opens it
            assert server.poll() is None, log.read_text()
            time.sleep(0.1)
        for name in ("notebooks/00_start_here.ipynb", "data/stations.jsonl", "docs/methods.md"):
            request = Request(
                f"{about['url']}api/contents/{name}",
                headers={"Authorization": f"token {about['token']}"},
            )
            with build_opener(ProxyHandler({})).open(request, timeout=120) as answer:
                assert json.load(answer)["content"]
        opened = next(runtime.glob("jpserver-file-to-run-*.html")).read_text()
        assert "/lab/tree/notebooks/00_start_here.ipynb" in opened
        assert f"{about['url']}lab/tree/notebooks/00_start_here.ipynb" in log.read_text()
    finally:
        server.kill()
        server.wait()
