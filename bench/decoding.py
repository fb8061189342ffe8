"""Times the decoders and the tag reader on one thread, each beside its yardstick.

bench/run passes a folder that holds:
  pppm                          the installed tool
  scppm                         baselines/scppm.c, compiled
  kernels/Pppm.Benchmarks.dll   Pppm.Benchmarks, built for release
  release/pppm                  the first release's tool; without it that row is left out
"""
import csv
import random
import struct
import subprocess
import sys
import time
from pathlib import Path

import numpy as np

from timing import Round, print_ratios, run_baseline, run_tool

ROUNDS = 3
PAYLOAD_BYTES = 10**6
IDEAL = "--energy 0.05 --modes 32"
FALSE_CLICKS = f"{IDEAL} --efficiency 90% --noise 1e-4 --visibility 0.99"

# Photons in a pulse at 0.7 dB above the capacity, by order, at this background.
SCPPM_SIGNALS = {16: 1.814, 64: 2.115}
SCPPM_BACKGROUND = 0.2
SCPPM_BLOCKS = 300

# A HydraHarp's T2 records: four inputs, and 10 million tags a second in all.
PIECE_TAGS = 10**6
PIECES = 100
TIME_BITS = 25
OVERFLOW = 127
INPUTS = 4


def prepare_link(folder: Path, name: str, point: str) -> None:
    """Leaves a link description and its detections, made by the folder's own tool."""
    (folder / "payload").write_bytes(random.Random(1).randbytes(PAYLOAD_BYTES))
    run_tool(folder, f"encode payload {point} --out symbols.csv --link {name}.json")
    run_tool(folder, f"channel symbols.csv --link {name}.json --out {name}.csv --seed 1")


def decoding_speed(folder: Path, name: str) -> float:
    """Payload bits per second of a whole process, which fails if a frame is lost."""
    cost = run_tool(folder, f"decode {name}.csv --link {name}.json --out copy --threads 1")
    return 8 * PAYLOAD_BYTES / cost.seconds


def scppm_speeds(folder: Path, order: int) -> tuple[float, float]:
    """Both decoders get the same counts."""
    channel = (order, SCPPM_SIGNALS[order], SCPPM_BACKGROUND)
    counts = folder / "counts.bin"
    theirs = run_baseline(folder / "scppm", *channel, SCPPM_BLOCKS, counts)
    ours = run_baseline("dotnet", folder / "kernels" / "Pppm.Benchmarks.dll", "scppm", *channel, counts)
    if ours["blocks_lost"] > theirs["blocks_lost"]:
        sys.exit(f"bench: at order {order} we lose more blocks than scppm.c.")
    return ours["bits_per_second"], theirs["bits_per_second"]


def ptu_header() -> bytes:
    entries = [
        ("TTResultFormat_TTTRRecType", 0x10000008, struct.pack("<q", 0x01010204)),
        ("MeasDesc_GlobalResolution", 0x20000008, struct.pack("<d", 1e-12)),
        ("Header_End", 0xFFFF0008, bytes(8)),
    ]
    start = struct.pack("8s8s", b"PQTTTR", b"1.0.00")
    return start + b"".join(struct.pack("<32siI8s", name.encode(), -1, kind, value) for name, kind, value in entries)


def write_ptu(path: Path) -> None:
    generator = np.random.default_rng(1)
    times = np.cumsum(generator.exponential(1e5, PIECE_TAGS)).astype(np.int64)
    tags = generator.integers(0, INPUTS, PIECE_TAGS) << TIME_BITS | times % 2**TIME_BITS

    # Each piece begins with an overflow, so that it can follow itself.
    overflows = np.diff(times >> TIME_BITS, prepend=-1)
    places = np.flatnonzero(overflows)
    piece = np.insert(tags, places, OVERFLOW << TIME_BITS | overflows[places]).astype("<u4").tobytes()
    with path.open("wb") as file:
        file.write(ptu_header())
        file.writelines([piece] * PIECES)


def numpy_tags(path: Path) -> tuple[list[int], int]:
    """Each input's count and the last time, read as a careful user would: in pieces that fit the cache."""
    counts = np.zeros(INPUTS, np.int64)
    wraps = 0
    last = 0
    with path.open("rb") as file:
        file.seek(len(ptu_header()))
        while len(records := np.fromfile(file, "<u4", 2**15)):
            inputs = records >> TIME_BITS
            fields = (records & 2**TIME_BITS - 1).astype(np.int64)
            is_tag = inputs != OVERFLOW
            wraps_so_far = wraps + np.cumsum(np.where(is_tag, 0, fields))
            times = ((wraps_so_far << TIME_BITS) + fields)[is_tag]
            counts += np.bincount(inputs[is_tag], minlength=INPUTS)
            wraps = int(wraps_so_far[-1])
            last = int(times[-1])
    return [int(count) for count in counts], last


def tag_speeds(folder: Path) -> tuple[float, float]:
    """Ours is a whole process, and NumPy's only its loop."""
    start = time.perf_counter()
    expected = numpy_tags(folder / "run.ptu")
    theirs = time.perf_counter() - start
    ours = run_tool(folder, "tags run.ptu").seconds
    if tool_tags(folder) != expected:
        sys.exit("bench: the tool and NumPy read different tags.")
    return PIECES * PIECE_TAGS / ours, PIECES * PIECE_TAGS / theirs


def tool_tags(folder: Path) -> tuple[list[int], int]:
    command = [str(folder / "pppm"), "tags", str(folder / "run.ptu"), "--format", "csv"]
    rows = list(csv.DictReader(subprocess.check_output(command, text=True).splitlines()))
    return [int(row["count"]) for row in rows], max(int(row["last_ps"]) for row in rows)


def one_round(folder: Path, release: Path | None) -> Round:
    ours = decoding_speed(folder, "false-clicks")
    jobs = {"bits with false clicks against ideal hardware": (ours, decoding_speed(folder, "ideal"))}
    if release:
        jobs["  against the first release (2.5x, aim 5x)"] = (ours, decoding_speed(release, "false-clicks"))
    for order in SCPPM_SIGNALS:
        jobs[f"SCPPM bits at M = {order} against scppm.c (3x, aim 10x)"] = scppm_speeds(folder, order)
    jobs["PTU tags (2e7, aim 1e8) against NumPy"] = tag_speeds(folder)
    return jobs


def main(folder: Path) -> None:
    release = folder / "release" if (folder / "release" / "pppm").exists() else None
    prepare_link(folder, "ideal", IDEAL)
    prepare_link(folder, "false-clicks", FALSE_CLICKS)
    if release:
        prepare_link(release, "false-clicks", FALSE_CLICKS)
    write_ptu(folder / "run.ptu")
    print_ratios(lambda: one_round(folder, release), ROUNDS)
    (folder / "run.ptu").unlink()


if __name__ == "__main__":
    main(Path(sys.argv[1]).resolve())
