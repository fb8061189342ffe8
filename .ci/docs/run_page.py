"""Runs the ```sh blocks of one page, in order, in an empty folder with `pppm` on PATH.

Start it at the root of the clone. A comment on the line before a block changes how it is run:

    <!-- slow -->     not run; its syntax, its pppm commands and flags, and the files it names in the clone are checked
    <!-- serves -->   started, its loopback address is fetched, and it is stopped
    <!-- clone -->    run at the root of the clone
    <!-- checked -->  on a ```text block: each of its lines must be in the output of the page's commands so far
"""
import contextlib
import os
import re
import signal
import subprocess
import sys
import tempfile
import time
import urllib.request
from collections.abc import Iterator
from pathlib import Path

import usage
from pages import Block, blocks

TIME_LIMIT = 300

# CI runs these in steps of their own.
RUN_ELSEWHERE = re.compile(
    r"^(bash \.ci/run\b.*|dotnet test( -c Release| tests/Pppm\.Browser\.Tests\S*)+ *(#.*)?"
    r"|python/build-wheel .*|pip install .*)$",
    re.MULTILINE,
)
ADDRESS = re.compile(r"http://(127\.0\.0\.1|localhost):\d+(?=\D)")


class Failure(Exception):
    pass


class Page:
    def __init__(self, scratch: Path) -> None:
        self.folder, self.log, home = scratch / "work", scratch / "log", scratch / "home"
        self.folder.mkdir()
        self.log.touch()
        self.start_of_block = 0

        # What a page installs goes into a home of its own, which shares only NuGet's settings and cache.
        home.mkdir()
        (Path.home() / ".nuget").mkdir(exist_ok=True)
        (home / ".nuget").symlink_to(Path.home() / ".nuget")
        self.environment = {
            "NUGET_PACKAGES": str(Path.home() / ".nuget/packages"),  # under another name it would rebuild everything
            **os.environ,
            "HOME": str(home),
            "DOTNET_CLI_HOME": str(home),
            "PATH": f"{home}/.dotnet/tools:{os.environ['PATH']}",
        }

    def output(self, start: int = 0) -> str:
        return self.log.read_bytes()[start:].decode(errors="replace")

    @contextlib.contextmanager
    def started(self, script: str, folder: Path) -> Iterator[subprocess.Popen[bytes]]:
        # A file, since build servers outlive the command and would hold a pipe open.
        with self.log.open("ab") as log:
            process = subprocess.Popen(["bash", "-euo", "pipefail", "-c", script], cwd=folder, env=self.environment,
                                       stdin=subprocess.DEVNULL, stdout=log, stderr=log, start_new_session=True)
        try:
            yield process
        finally:
            if process.poll() is None:
                os.killpg(process.pid, signal.SIGTERM)
                process.wait(30)

    def run(self, script: str, folder: Path) -> None:
        with self.started(script, folder) as process:
            if process.wait(TIME_LIMIT) != 0:
                raise Failure(f"exit status {process.returncode}")

    def serve(self, script: str) -> None:
        with self.started(script, self.folder) as process:
            end = time.monotonic() + 60
            while not (address := ADDRESS.search(self.output(self.start_of_block))):
                if process.poll() is not None or time.monotonic() > end:
                    raise Failure("it printed no loopback address")
                time.sleep(0.1)
            without_proxy = urllib.request.build_opener(urllib.request.ProxyHandler({}))
            with without_proxy.open(address[0], timeout=60) as response:
                if not response.read():
                    raise Failure(f"{address[0]} served nothing")

    def inspect(self, script: str) -> None:
        subprocess.run(["bash", "-n"], input=script, text=True, check=True)
        named = re.findall(r"(?<!\S)(?:bench|examples|python|src|tests)/[\w./-]+", script)
        missing = [f"{path} does not exist" for path in named if not Path(path).exists()]
        if problems := missing + list(usage.problems(script)):
            raise Failure("; ".join(problems))

    def compare(self, text: str) -> None:
        printed = {line.rstrip() for line in self.output().splitlines()}
        if unseen := [line for line in text.splitlines() if line and line not in printed]:
            raise Failure("no command printed:\n" + "\n".join(unseen))

    def check(self, block: Block) -> None:
        if block.language == "sh":
            self.start_of_block = self.log.stat().st_size
        match block.language, block.marker:
            case "sh", "":
                self.run(block.text, self.folder)
            case "sh", "clone":
                self.run(RUN_ELSEWHERE.sub("", block.text), Path.cwd())
            case "sh", "serves":
                self.serve(block.text)
            case "sh", "slow":
                self.inspect(block.text)
            case "text", "checked":
                self.compare(block.text)
            case language, marker if marker or language in ("bash", "shell", "console"):
                raise Failure("this block would not be checked: see the rules in .ci/docs/run_page.py")


with tempfile.TemporaryDirectory() as folder:
    page = Page(Path(folder))
    for block in blocks(sys.argv[1]):
        try:
            page.check(block)
        except (Failure, OSError, subprocess.SubprocessError) as failure:
            sys.exit(f"{page.output(page.start_of_block)}\n{sys.argv[1]}, line {block.line}:\n{block.text}{failure}")
