"""The `pppm` command, and `python -m pppm`."""
import os
import signal
import subprocess
import sys

from ._process import TOOL


def main() -> int:
    command = [TOOL, *sys.argv[1:]]
    try:
        if sys.platform == "win32":
            # Windows has no exec. Ctrl-C reaches the tool by itself, which then has results to print.
            signal.signal(signal.SIGINT, lambda *_: None)
            return subprocess.call(command)

        # Python ignores these two, and the tool would inherit that.
        signal.signal(signal.SIGPIPE, signal.SIG_DFL)
        signal.signal(signal.SIGXFSZ, signal.SIG_DFL)
        os.execv(TOOL, command)
    except OSError as error:
        sys.exit(f"pppm: Cannot start {TOOL}: {error.strerror}.")


if __name__ == "__main__":
    sys.exit(main())
