"""The course that `make book` put together, tried as a student would."""

import ast
import os
import shutil
import subprocess
import venv

import nbformat
import pytest
from jupyter_client import KernelManager
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError
from nbformat.v4 import new_code_cell, new_notebook

from scripts.book import runs
from scripts.course.export import Exporter
from scripts.course.install import first_cell
from scripts.course.links import Links
from scripts.course.slides import outlines
from scripts.notebooks import ROOT, chapters, dumps, labs
from tests.course.inspection import deck_faults, notebook_faults

pytestmark = pytest.mark.built

ADDRESS = os.environ.get("BOOK_URL", "").rstrip("/")
# These run whole in the new environment: the model chapter, the one that reads files, and the one
# that needs the most packages. Of the others only the imports run, which saves CI some minutes.
RUN_WHOLE = ["03", "11", "14"]


def test_every_notebook_is_plain_and_its_links_resolve(build):
    folders = ["course/*", "html/notebooks", "html/_sources/book"]
    paths = [path for folder in folders for path in build.glob(f"{folder}/*.ipynb")]
    assert len(paths) >= 4 * len(chapters()) + 3 * len(labs())
    found = {str(path): notebook_faults(path, ADDRESS, build / "html") for path in paths}
    assert {path: faults for path, faults in found.items() if faults} == {}


@pytest.mark.parametrize("script", chapters(), ids=lambda script: script.stem)
def test_links_to_a_published_edition_resolve(build, script, tmp_path):
    address = "https://example.org/twct"
    (run,) = runs.run_all([script], build)
    exported = Exporter(next(build.glob("course/*.whl")), Links(address)).notebook(run, solved=True)
    (path := tmp_path / "chapter.ipynb").write_bytes(dumps(exported))
    assert notebook_faults(path, address, build / "html") == []


@pytest.mark.parametrize("outline", outlines(), ids=lambda outline: outline.stem)
def test_a_deck_fits_works_offline_and_prints(build, browser, outline):
    assert deck_faults(browser, build / "course/slides" / f"{outline.stem}.html") == []


def run_all(notebook, python, folder):
    """Returns what the first cell printed."""
    manager = KernelManager()
    manager.kernel_spec.argv[0] = str(python)
    client = NotebookClient(notebook, km=manager, timeout=1800)
    environment = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
    client.execute(cwd=folder, env=environment, cleanup_kc=True)
    return "".join(output.text for output in notebook.cells[0].outputs)


def imports(notebook):
    cells = [cell.source for cell in notebook.cells if cell.cell_type == "code"]
    found = (node for cell in cells for node in ast.walk(ast.parse(cell)))
    return [ast.unparse(node) for node in found if isinstance(node, ast.Import | ast.ImportFrom)]


def test_notebooks_run_in_an_environment_that_their_first_cell_makes(
    build, serve, tmp_path, monkeypatch
):
    monkeypatch.setenv("PIP_COMPILE", "false")  # most modules are never imported
    venv.create(tmp_path / "env", with_pip=True)
    python = tmp_path / "env" / ("Scripts" if os.name == "nt" else "bin") / "python"
    pip = [python, "-I", "-m", "pip", "--quiet"]
    subprocess.run([*pip, "install", "ipykernel"], check=True)
    (desk := tmp_path / "a blank folder").mkdir()
    (wheel,) = (build / "course").glob("*.whl")

    def set_up(address):
        return new_notebook(cells=[new_code_cell(first_cell(wheel, address))])

    with pytest.raises(CellExecutionError, match="beside this notebook"):
        run_all(set_up(""), python, desk)
    assert "Installing" in run_all(set_up(serve(build / "html").rstrip("/")), python, desk)
    # An earlier copy of the same version, which lacks a check.
    (lab3,) = tmp_path.glob("env/**/twct/notebook/checks/lab3.py")
    lab3.unlink()
    assert "another copy" in run_all(set_up(""), python, desk)

    shutil.copy(wheel, desk)
    paths = [build / "course/labs" / f"{script.stem}.ipynb" for script in labs()]
    paths += [build / "course/handouts" / f"{script.stem}.ipynb" for script in chapters()]
    notebooks = {path.name: nbformat.read(path, 4) for path in paths}
    whole = [notebooks[name] for name in notebooks if name.startswith(("lab", *RUN_WHOLE))]
    first, *later = [run_all(notebook, python, desk) for notebook in whole]
    assert "Installing" in first and not any(later)

    lines = [line for notebook in notebooks.values() for line in imports(notebook)]
    checks = (ROOT / "book/checks").glob("[a-z]*.py")
    lines += [f"import twct.notebook.checks.{path.stem}" for path in checks]
    run_all(new_notebook(cells=[new_code_cell("\n".join(lines))]), python, desk)
    assert list(desk.iterdir()) == [desk / wheel.name]
