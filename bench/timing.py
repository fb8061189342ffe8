"""Times whole processes, and prints each job's speed beside its yardstick's."""
import os
import statistics
import subprocess
import sys
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

# For each job, our speed and that of its yardstick, measured next to each other.
Round = dict[str, tuple[float, float]]


@dataclass(frozen=True)
class Cost:
    """What one process took."""

    seconds: float
    megabytes: float


def run_tool(folder: Path, arguments: str) -> Cost:
    """Runs the pppm that is installed in the folder, from that folder."""
    command = [str(folder / "pppm"), *arguments.split()]
    start = time.perf_counter()
    process = subprocess.Popen(command, cwd=folder, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    seconds = time.perf_counter() - start
    if status != 0:
        sys.exit(f"bench: 'pppm {arguments}' failed.")
    per_megabyte = 2**20 if sys.platform == "darwin" else 2**10
    return Cost(seconds, usage.ru_maxrss / per_megabyte)


def run_baseline(*command: object) -> dict[str, float]:
    """Runs a baseline, which prints a name and a value on each line."""
    words = [str(word) for word in command]
    lines = subprocess.run(words, check=True, capture_output=True, text=True).stdout.splitlines()
    return {line.split()[0]: float(line.split()[-1]) for line in lines}


def print_ratios(one_round: Callable[[], Round], count: int) -> None:
    """Measures several rounds, and prints each job's medians and the range of its ratio."""
    rounds = [one_round() for _ in range(count)]
    width = max(len(name) for name in rounds[0]) + 2
    title = f"median of {count} rounds"
    print(f"{title:{width}}{'ours /s':>10}{'theirs /s':>11}{'ratio':>9}  range")
    for name in rounds[0]:
        ours, theirs = zip(*(each[name] for each in rounds))
        ratios = [our / their for our, their in zip(ours, theirs)]
        speeds = f"{statistics.median(ours):10.3g}{statistics.median(theirs):11.3g}"
        print(f"{name:{width}}{speeds}{statistics.median(ratios):8.3g}x  {min(ratios):.3g} to {max(ratios):.3g}")
    print(flush=True)
