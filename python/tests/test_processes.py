import json
import os
import signal
import socket
import subprocess
import sys
import threading
import urllib.request
import warnings
from pathlib import Path

import pytest
from conftest import PPPM, ROOT, children, wait_for

import pppm

pytestmark = pytest.mark.filterwarnings("ignore::pppm.Note")

# Hours of work, to be interrupted.
ENDLESS = dict(scheme="pppm", energy=0.1, modes=16, codewords=1e12, seed=1, threads=1)


class InterruptAtProgress:
    """A standard error that presses Ctrl-C at the first line of progress."""

    text = ""

    def write(self, text):
        if "% after" in text and "% after" not in self.text:
            threading.Timer(0.01, os.kill, [os.getpid(), signal.SIGINT]).start()
        self.text += text

    def flush(self):
        pass


@pytest.mark.parametrize("out", [None, "earlier.json"])
def test_an_interrupt_stops_the_work_and_keeps_its_rows(out, monkeypatch):
    Path("earlier.json").write_text("earlier")
    monkeypatch.setattr(sys, "stderr", InterruptAtProgress())
    with pytest.raises(KeyboardInterrupt) as interrupt:
        pppm.simulate(**ENDLESS, out=out, trace=True)
    [row] = interrupt.value.rows.itertuples()
    assert 0 < row.codewords < ENDLESS["codewords"] and not row.complete
    assert Path("earlier.json").read_text() == "earlier"
    assert children() == []


def test_a_note_that_is_made_an_error_stops_the_work():
    with warnings.catch_warnings(), pytest.raises(pppm.Note, match="Left out"):
        warnings.simplefilter("error", pppm.Note)
        pppm.sweep(energy="1e-3:1:100000", phase_noise="5deg")
    assert children() == []


def test_the_tool_does_not_outlive_a_killed_python():
    program = f"import pppm; pppm.simulate(**{ENDLESS}, resume='saved.json')"
    with subprocess.Popen([sys.executable, "-c", program], stderr=subprocess.PIPE) as python:
        assert b"% after" in python.stderr.readline()
        [tool] = children(python.pid)
        python.kill()

    # A process that has ended has no program, even before it is reaped.
    wait_for(lambda: not Path(f"/proc/{tool}/exe").exists())
    assert json.loads(Path("saved.json").read_text())


def test_the_explorer_serves_in_the_background_until_it_is_stopped():
    without_proxy = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    with pppm.explore(port=0) as explorer:
        with without_proxy.open(explorer.url) as page:
            assert b"<title>" in page.read()
        assert explorer.url in explorer._repr_html_()

        # The runtime is the wheel's own, not one that this machine has.
        [tool] = children()
        assert f"{Path(pppm.__file__).parent}/_tool/libcoreclr.so" in Path(f"/proc/{tool}/maps").read_text()
    assert children() == []


def test_a_port_in_use_is_a_failed_job():
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        with pytest.raises(pppm.JobError, match=str(port)):
            pppm.explore(port=port)


@pytest.mark.parametrize("launcher", [[PPPM], [sys.executable, "-m", "pppm"]], ids=["pppm", "python -m pppm"])
def test_the_command_passes_on_pipes_and_exit_status(launcher):
    words = ["budget", "/dev/stdin", "--scheme=holevo", "--format=json"]
    run = subprocess.run([*launcher, *words], input=(ROOT / "examples/fibre.toml").read_bytes(), capture_output=True)
    assert (run.returncode, json.loads(run.stdout)[0]["scheme"]) == (0, "holevo")
    run = subprocess.run([*launcher, "rate", "--energy=-1"], capture_output=True, text=True)
    assert (run.returncode, run.stdout) == (2, "")
    assert run.stderr.startswith("pppm: --energy -1")


def test_the_command_takes_signals():
    with subprocess.Popen([PPPM, "explore", "--port=0"], stdout=subprocess.PIPE) as command:
        assert command.stdout.readline().startswith(b"http://")
        command.terminate()
        assert command.wait() == 130


def test_the_command_does_not_wait_for_pandas():
    subprocess.run([sys.executable, "-c", "import sys, pppm.__main__; assert 'numpy' not in sys.modules"], check=True)


@pytest.mark.parametrize("line", ["", "rate", '{"rate": 1}', '["rate", 1]', '["rate", null]'])
def test_a_host_that_sends_no_command_line_is_told_so(line):
    run = subprocess.run([PPPM, "--hosted"], input=line, capture_output=True, text=True)
    assert run.returncode == 2
    assert "needs a JSON array" in run.stderr
