"""What the tool's exit statuses and notes become."""
from __future__ import annotations

import sys
import warnings
from types import FrameType
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from pandas import DataFrame


class Error(Exception):
    """A command was refused, or failed."""

    __module__ = "pppm"


class InputError(Error, ValueError):
    """An argument or an input file is not allowed: the tool's exit status 2."""

    __module__ = "pppm"


class JobError(Error, RuntimeError):
    """The job failed, as when a frame is lost or a file cannot be written: the tool's exit status 1.

    `rows` holds what it reported all the same, and may be empty.
    """

    __module__ = "pppm"
    rows: DataFrame


class Interrupted(KeyboardInterrupt):
    """The work was interrupted, and has stopped. `rows` holds the results so far, and may be empty."""

    __module__ = "pppm"
    rows: DataFrame


class Note(UserWarning):
    """A caveat about a result, such as a scheme that was left out."""

    __module__ = "pppm"


# A caveat holds for a cell's second run too. Appended, so that the user's own filters come first.
warnings.filterwarnings("always", category=Note, append=True)


def warn(text: str) -> None:
    """Issues a note at the line that called the package."""
    level = 1
    frame: FrameType | None = sys._getframe()
    while frame is not None and frame.f_globals.get("__package__") == __package__:
        level, frame = level + 1, frame.f_back
    warnings.warn(text, Note, stacklevel=level)
