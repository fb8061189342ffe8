"""One run of the tool, in its hosted form: see HostedRun.cs."""
from __future__ import annotations

import contextlib
import json
import os
import queue
import subprocess
import sys
import threading
from collections.abc import Callable, Sequence

from ._errors import Error, warn

TOOL = os.path.join(os.path.dirname(__file__), "_tool", "pppm.exe" if sys.platform == "win32" else "pppm")

# The tool gives itself 10 s to save what it has.
SECONDS_TO_STOP = 12

# On Windows, Ctrl-C does not end a wait that has no time limit.
POLL_SECONDS = 0.02


class Process:
    """The running tool. It stops by itself when this Python ends, however that ends."""

    def __init__(self) -> None:
        self.output = bytearray()
        self.message = ""
        self.was_interrupted = False
        self._lines: queue.SimpleQueue[str] = queue.SimpleQueue()

        # Detached from the terminal, since an interrupt that is meant for one cell must not end an explorer.
        try:
            self._child = subprocess.Popen(
                [TOOL, "--hosted"],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=subprocess.PIPE,
                start_new_session=True,
                creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
            )
        except OSError as error:
            raise Error(f"Cannot start {TOOL}: {error.strerror}.") from error
        self._readers = [threading.Thread(target=read, daemon=True) for read in (self._read_output, self._read_errors)]
        for reader in self._readers:
            reader.start()

    @property
    def status(self) -> int | None:
        return self._child.poll()

    def start(self, words: Sequence[str]) -> None:
        self._send(json.dumps(words) + "\n")

    def follow(self, until: Callable[[], bool] = lambda: False) -> None:
        """Passes on notes and progress, up to the tool's end or until the condition holds."""
        while running := [reader for reader in self._readers if reader.is_alive()]:
            self._relay()
            if until():
                return
            running[0].join(POLL_SECONDS)
        self._child.wait()
        self._relay()

    def stop(self) -> None:
        """Returns when the process is gone. A second interrupt does not wait for its results."""
        assert self._child.stdin
        try:
            # Closing is not enough where a forked worker holds the pipe too.
            self._send("\n")
            with contextlib.suppress(OSError):
                self._child.stdin.close()
            with contextlib.suppress(subprocess.TimeoutExpired, KeyboardInterrupt):
                self._child.wait(SECONDS_TO_STOP)
        finally:
            self._child.kill()
            self._child.wait()
        for reader in self._readers:
            reader.join()

    def _send(self, text: str) -> None:
        assert self._child.stdin
        if self._child.stdin.closed:
            return

        # If the tool has ended, its status and its message say why.
        with contextlib.suppress(OSError):
            self._child.stdin.write(text.encode())
            self._child.stdin.flush()

    def _read_output(self) -> None:
        assert self._child.stdout
        with self._child.stdout as pipe:
            while chunk := os.read(pipe.fileno(), 1 << 16):
                self.output += chunk

    def _read_errors(self) -> None:
        assert self._child.stderr
        with self._child.stderr as pipe:
            for line in pipe:
                self._lines.put(line.decode(errors="replace"))

    def _relay(self) -> None:
        while not self._lines.empty():
            line = self._lines.get()
            if self.message:
                self.message += line
            elif line.startswith("pppm: "):
                self.message = line.removeprefix("pppm: ")
            elif line.startswith("note: "):
                self._note(line.removeprefix("note: ").rstrip())
            else:
                print(line, end="", file=sys.stderr, flush=True)

    def _note(self, text: str) -> None:
        # Advice on Ctrl-C is for a terminal.
        if "Ctrl-C" not in text:
            warn(text)
