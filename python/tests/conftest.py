"""The tests are of an installed wheel: see .ci/steps/python.sh. Each runs in an empty folder."""
import json
import os
import subprocess
import sys
import time
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
PPPM = str(Path(sys.executable).with_name("pppm"))


@pytest.fixture(autouse=True)
def empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def tool_rows(*words):
    """What the command itself says, as JSON."""
    return json.loads(subprocess.check_output([PPPM, *words, "--format", "json"]))


def children(parent=None):
    lists = Path(f"/proc/{parent or os.getpid()}/task").glob("*/children")
    return [int(pid) for file in lists for pid in file.read_text().split()]


def wait_for(condition):
    end = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < end
        time.sleep(0.02)
