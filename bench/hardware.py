"""Times simulations of real hardware beside that of ideal multipulse, in the folder that bench/run passes."""
import sys
from pathlib import Path

from timing import Round, print_ratios, run_tool

ROUNDS = 3
CODEWORDS = 2e7
MULTIPULSE = "multipulse --energy 0.1 --modes 16"
GREEN_MACHINE = "green-machine --energy 0.1 --modes 16"
PPM = "ppm --energy 0.1 --modes 16 --noise 0.01"
LAG = "--dead-time 0.05 --feedback-delay 0.05"

# Each should run at 0.2 times the ideal speed at least. The aim is 0.5, or 0.33 where the loop lags.
CASES = (
    f"{MULTIPULSE} --soft",
    f"{MULTIPULSE} --steps 8",
    f"{MULTIPULSE} --constant-envelope",
    f"{MULTIPULSE} {LAG}",
    f"{MULTIPULSE} {LAG} --soft",
    f"{MULTIPULSE} --dead-time 40",
    f"{MULTIPULSE} --jitter 0.05",
    f"{MULTIPULSE} --phase-drift 0.05",
    f"{MULTIPULSE} --phase-noise 0.1 --noise 1e-3 --visibility 0.99",
    GREEN_MACHINE,
    f"{GREEN_MACHINE} --pnr --noise 0.01",
    f"{GREEN_MACHINE} --jitter 0.1",
    f"{GREEN_MACHINE} --phase-drift 0.05 --pulses 1",
    f"{PPM} --pnr",
    f"{PPM} --dead-time 3",
    f"{PPM} --jitter 0.1",
    "ppm --energy 0.028125 --modes 64 --noise 0.2 --pnr",
    "kennedy --energy 0.1",
    "kennedy --energy 0.1 --noise 0.01 --pnr",
    "homodyne-bpsk --energy 0.1",
)

# The first release is set against these, which are all that it knew.
FIRST_SCHEMES = "holevo,holevo-bpsk,ternary,ook,hadamard,multipulse,pppm,ppm,dolinar,homodyne,heterodyne"
LAB_BENCH = Path(__file__).resolve().parents[1] / "examples" / "lab-bench.toml"


def speed(folder: Path, case: str) -> float:
    cost = run_tool(folder, f"simulate --scheme {case} --codewords {CODEWORDS} --seed 1 --threads 1")
    return CODEWORDS / cost.seconds


def budgets_per_second(folder: Path, flags: str) -> float:
    (folder / LAB_BENCH.name).write_bytes(LAB_BENCH.read_bytes())
    return 1 / run_tool(folder, f"budget {LAB_BENCH.name} --seed 1 {flags}").seconds


def one_round(folder: Path) -> Round:
    jobs: Round = {}
    ideal = 0.0
    for index, case in enumerate(CASES):
        # The yardstick is measured again and again, since a shared machine's speed wanders.
        if index % 5 == 0:
            ideal = speed(folder, MULTIPULSE)
        jobs[case] = (speed(folder, case), ideal)

    release = folder / "release"
    for threads in (1, 2) if (release / "pppm").exists() else ():
        flags = f"--scheme {FIRST_SCHEMES} --threads {threads}"
        name = f"budget {LAB_BENCH.name}, {threads} thread(s), against the first release (3x, aim 10x)"
        jobs[name] = (budgets_per_second(folder, flags), budgets_per_second(release, flags))
    return jobs


def main(folder: Path) -> None:
    print_ratios(lambda: one_round(folder), ROUNDS)
    print(f"budget {LAB_BENCH.name}, every scheme, on all cores: {1 / budgets_per_second(folder, ''):.2f} s\n")


if __name__ == "__main__":
    main(Path(sys.argv[1]).resolve())
