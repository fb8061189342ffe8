"""The explorer's server, kept in the background so that a notebook stays usable."""
from __future__ import annotations

import atexit
from collections.abc import Sequence

from ._commands import raise_failure
from ._process import Process


class Explorer:
    """A running explorer. It serves `url` until `stop`, the end of a `with` block, or the end of Python."""

    __module__ = "pppm"

    def __init__(self, words: Sequence[str]) -> None:
        self._process = process = Process()
        try:
            process.start(words)
            process.follow(until=lambda: b"\n" in process.output)
            if b"\n" not in process.output:
                raise_failure(process)
        except BaseException:
            process.stop()
            raise
        self.url: str = process.output.decode().strip()
        atexit.register(self.stop)

    def stop(self) -> None:
        """Ends the server, and frees its port."""
        self._process.stop()
        atexit.unregister(self.stop)

    def wait(self) -> None:
        """Serves until Ctrl-C, for a script that would otherwise end."""
        with self:
            self._process.follow()

    def __enter__(self) -> Explorer:
        return self

    def __exit__(self, *_: object) -> None:
        self.stop()

    def __repr__(self) -> str:
        return f"<pppm explorer {'at' if self._process.status is None else 'that was at'} {self.url}>"

    def _repr_html_(self) -> str | None:
        if self._process.status is not None:
            return None
        return f'The explorer is at <a href="{self.url}" target="_blank" rel="noopener">{self.url}</a>'
