"""Times simulations and sweeps beside the baselines. bench/run builds them into the folder that it passes here."""
import csv
import math
import statistics
import sys
from pathlib import Path

from timing import Round, print_ratios, run_baseline, run_tool

ROUNDS = 3
SMALL = "--energy 0.1 --modes 16"
LARGE = "--energy 0.001 --modes 1024"
FULL = "--engine full"
SWEEP = "sweep --scheme pppm --modes 4,8,16,32,64 --out rates.csv --energy 1e-3:1:"
QUICK_COMMANDS = (
    "rate --energy 0.1",
    "design --energy 0.1 --max-modes 64 --max-peak-to-mean 2",
    "design --energy 0.1",
)


def simulation(point: str, codewords: float, threads: int = 1) -> str:
    return f"simulate --scheme pppm --p 0.5 --seed 1 {point} --codewords {codewords} --threads {threads}"


def speed(folder: Path, point: str, codewords: float, threads: int = 1) -> float:
    return codewords / run_tool(folder, simulation(point, codewords, threads)).seconds


def c_speed(folder: Path, energy: float, modes: int, codewords: float) -> float:
    return run_baseline(folder / "simulate", energy, modes, 0.5, codewords)["codewords_per_second"]


def scipy_rates() -> dict[str, float]:
    return run_baseline(sys.executable, Path(__file__).parent / "baselines" / "rates.py", 2000)


def one_round(folder: Path) -> Round:
    c_small = c_speed(folder, 0.1, 16, 4e6)
    small = speed(folder, SMALL, 1e8)
    jobs = {
        "N = 16 against simulate.c (3x, aim 10x)": (small, c_small),
        "N = 16, every splitter": (speed(folder, f"{SMALL} {FULL}", 3e7), c_small),
        "two threads against one (1.8x, aim 2x)": (speed(folder, SMALL, 2e8, threads=2), small),
    }
    release = folder / "release"
    if (release / "pppm").exists():
        jobs["N = 16 against the first release"] = (small, speed(release, SMALL, 1e8))
    c_large = c_speed(folder, 0.001, 1024, 2e5)
    swept = 1e5 / run_tool(folder, SWEEP + "20000").seconds
    return jobs | {
        "N = 1024 against simulate.c (5x, aim 20x)": (speed(folder, LARGE, 5e7), c_large),
        "N = 1024, every splitter (5x, aim 10x)": (speed(folder, f"{LARGE} {FULL}", 5e6), c_large),
        "sweep against rates.py (30x, aim 100x)": (swept, scipy_rates()["points_per_second"]),
    }


def require_same_rates(folder: Path) -> None:
    run_tool(folder, SWEEP + "2000")
    with open(folder / "rates.csv", newline="") as rows:
        ours = math.fsum(float(row["rate"]) for row in csv.DictReader(rows))
    theirs = scipy_rates()["sum_of_rates"]
    if not math.isclose(ours, theirs, rel_tol=1e-9):
        sys.exit(f"bench: the sweep's rates sum to {ours}, but the baseline's to {theirs}.")


def main(folder: Path) -> None:
    require_same_rates(folder)
    print_ratios(lambda: one_round(folder), ROUNDS)
    for arguments in QUICK_COMMANDS:
        seconds = statistics.median(run_tool(folder, arguments).seconds for _ in range(7))
        print(f"pppm {arguments}: {seconds:.2f} s")
    for codewords in (2e7, 2e8):
        cost = run_tool(folder, simulation(SMALL, codewords))
        print(f"{codewords:.0e} codewords on one thread: {cost.seconds:.2f} s, {cost.megabytes:.0f} MB")
    print(flush=True)


if __name__ == "__main__":
    main(Path(sys.argv[1]).resolve())
