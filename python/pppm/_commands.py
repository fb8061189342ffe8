"""Runs a command for one of the package's functions."""
from __future__ import annotations

import os
import re
import sys
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

from . import _arguments
from ._errors import InputError, Interrupted, JobError
from ._process import Process

if TYPE_CHECKING:
    from pandas import DataFrame

BAD_INPUT = 2
INTERRUPTED = 130

# The line that opens a JSON array, or a CSV header.
START_OF_ROWS = re.compile(rb"^(\[|\w+(,\w+)+)$", re.MULTILINE)


class Command:
    """A command's name, and which of its parameters take something other than values."""

    def __init__(
        self, name: str, *, operands: str = "", repeated: str = "", files: str = "", switches: str = "",
        named: str = "", out_takes_rows: bool = False,
    ) -> None:
        self.name = name
        self.operands, self.files, self.switches = operands.split(), files.split(), switches.split()
        self.repeated, self.named = repeated, named.split()
        self.out_takes_rows = out_takes_rows

    def words(self, arguments: Mapping[str, Any], *more: str) -> list[str]:
        flags, operands = [], []
        given = {name: value for name, value in arguments.items() if value is not None}
        for name, value in given.items():
            flag = "--" + name.rstrip("_").replace("_", "-")
            if name in self.switches:
                flags += [flag] if _arguments.is_on(name, value) else []
            elif name in self.files:
                flags.append(f"{flag}={_arguments.path(name, value)}")
            elif name in self.named:
                flags.append(f"{flag}={_arguments.named(name, value)}")
            elif name not in self.operands and name != self.repeated:
                flags.append(f"{flag}={_arguments.text(name, value)}")

        operands += [_arguments.path(name, given[name]) for name in self.operands if name in given]
        operands += _arguments.paths(self.repeated, given.get(self.repeated, ()))
        return [self.name, *flags, *more, "--", *operands]

    def text(self, arguments: Mapping[str, Any]) -> str:
        """What the command prints."""
        process = _run(self.words(arguments))
        raise_failure(process)
        return process.output.decode()

    def rows(self, arguments: Mapping[str, Any]) -> DataFrame:
        # Only now, so that the `pppm` command does not wait for pandas.
        from . import _frames

        # With this flag, budget writes a scenario and has no rows.
        if arguments.get("example") is not None:
            print(self.text(arguments), end="")
            return _frames.from_csv(b"")

        out = arguments.get("out") if self.out_takes_rows else None
        file = None if out is None else _arguments.path("out", out)
        form = "csv" if file is None else _form_of(file)
        before = _stamp(file)
        process = _run(self.words(arguments, f"--format={form}"))

        # Rows are printed in spite of a file when an interrupted run keeps an earlier result. A trace may come first.
        start = match.start() if (match := START_OF_ROWS.search(process.output)) else len(process.output)
        sys.stderr.write(process.output[:start].decode(errors="replace"))
        del process.output[:start]
        data: bytes | bytearray = process.output
        if file is not None and (process.status == 0 or _stamp(file) != before):
            with open(file, "rb") as written:
                data = written.read()

        rows = _frames.from_json(data) if form == "json" else _frames.from_csv(data)
        raise_failure(process, rows)
        return rows


def raise_failure(process: Process, rows: DataFrame | None = None) -> None:
    """Raises the exception for the way in which the process ended, unless that was success."""
    message = process.message.rstrip()
    failure: JobError | Interrupted
    if process.was_interrupted or process.status == INTERRUPTED:
        kept = "" if rows is None or rows.empty else " The results so far are in its `rows`: sys.last_value.rows."
        failure = Interrupted(f"The work has stopped.{kept}")
    elif process.status == BAD_INPUT:
        raise InputError(message)
    elif process.status != 0:
        failure = JobError(message or f"The tool ended with status {process.status}.")
    else:
        return

    from pandas import DataFrame

    failure.rows = DataFrame() if rows is None else rows
    raise failure


def _run(words: Sequence[str]) -> Process:
    process = Process()
    try:
        process.start(words)
        process.follow()
    except KeyboardInterrupt:
        process.was_interrupted = True
    finally:
        process.stop()
    process.follow()
    return process


def _form_of(file: str) -> str:
    form = os.path.splitext(file)[1][1:].lower()
    if form not in ("csv", "json"):
        raise InputError(f"out {file!r} is not allowed: give a name that ends in .csv or .json.")
    return form


def _stamp(file: str | None) -> tuple[int, int] | None:
    """What changes when the tool replaces the file."""
    if file is None or not os.path.isfile(file):
        return None
    status = os.stat(file)
    return status.st_ino, status.st_mtime_ns
