import subprocess
import sys

import nbformat
from conftest import ROOT
from nbclient import NotebookClient

NOTEBOOK = ROOT / "examples/receivers.ipynb"


def test_the_example_notebook_draws_its_figures():
    notebook = nbformat.read(NOTEBOOK, as_version=4)
    NotebookClient(notebook, timeout=300).execute()
    shown = [kind for cell in notebook.cells for output in cell.get("outputs", []) for kind in output.get("data", {})]
    assert (shown.count("image/png"), shown.count("text/html")) == (2, 1)


def test_its_code_passes_flake8():
    cells = nbformat.read(NOTEBOOK, as_version=4).cells
    code = "\n".join(cell.source + "\n" for cell in cells if cell.cell_type == "code")
    subprocess.run([sys.executable, "-m", "flake8", "--config", ROOT / ".flake8", "-"], input=code.encode(), check=True)
