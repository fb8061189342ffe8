"""The tool's rows as a DataFrame. A field has the same dtype whatever its values, so that results can be joined."""
from __future__ import annotations

import csv
import io
import json
import re
from collections.abc import Callable
from typing import Any

import pandas

# Neither CSV nor JSON tells 1 from 1.0, or the type of an empty field. A field that is not named here is a float,
# unless its values show otherwise.
WHOLE = """
    batches beam_splitters bytes channel clicks codewords codewords_planned count detectors feedback_loops first_marker
    first_ps format_version frame frame_bytes frame_errors frames frames_planned guard last_ps locks modes modes_used
    offset_ps pixels point pulses rank repeat scppm_modes scppm_repeat steps stream_version transfer_frames
    undetected_errors
""".split()
TRUTH = """
    beats_dolinar capacity_counts_times capacity_is_lower_bound click_times complete constant_envelope intact
    lower_bound pnr rate_counts_times rival_pnr simulated soft sync tie
""".split()
TEXT = """
    check claim code code_digest density_square_sum density_sum engine evidence imperfection link note program_version
    remark rival scheme scppm_code_rate shard unit verdict
""".split()


def _text(cell: str) -> str:
    """Without the quote that keeps a spreadsheet from running it."""
    return re.sub(r"^'(?=[-=+@\t\r])", "", cell)


def _outcome(item: str) -> dict[str, object]:
    pulses, outcome, count = re.split("[:=]", item)
    return {"pulses": int(pulses), "outcome": outcome, "count": int(count)}


SCALARS: dict[str, tuple[Callable[[str], object], str]] = {
    **dict.fromkeys(WHOLE, (int, "Int64")),
    **dict.fromkeys(TRUTH, ("true".__eq__, "boolean")),
    **dict.fromkeys(TEXT, (_text, "string")),
    "seed": (int, "UInt64"),
}
LISTS: dict[str, Callable[[str], object]] = {
    "channel_delay_errors_ps": float,
    "channel_delays_ps": float,
    "interleaver": int,
    "lost_bytes": _text,
    "lost_frames": int,
    "outcomes": _outcome,
    "weights": float,
}


def from_csv(data: bytes | bytearray) -> pandas.DataFrame:
    """The whole lines only, since the tool may have been stopped in the middle of one."""
    whole = memoryview(data)[:data.rfind(b"\n") + 1]
    if not whole:
        return pandas.DataFrame()

    cells = pandas.read_csv(
        io.BytesIO(whole),
        dtype=dict.fromkeys([*SCALARS, *LISTS], object),
        keep_default_na=False,
        na_values=[""],
        float_precision="round_trip",
    )
    return pandas.DataFrame({name: _typed(name, column) for name, column in cells.items()})


def from_json(data: bytes | bytearray) -> pandas.DataFrame:
    """By way of CSV, so that both give the same frame. An array that was cut short gives no rows."""
    if not data.endswith(b"\n]\n"):
        return pandas.DataFrame()

    rows = json.loads(data, parse_float=str, parse_int=str)
    lines = io.StringIO()
    writer = csv.writer(lines)
    writer.writerows(rows[:1])
    writer.writerows(map(_cell, row.values()) for row in rows)
    return from_csv(lines.getvalue().encode())


def _cell(value: object) -> str:
    if isinstance(value, list):
        return ";".join(map(_cell, value))
    if isinstance(value, dict):
        return "{pulses}:{outcome}={count}".format_map(value)
    if isinstance(value, bool):
        return json.dumps(value)
    return "" if value is None else str(value)


def _typed(name: str, column: pandas.Series) -> Any:
    if name in LISTS:
        return pandas.Series([_list(cell, LISTS[name]) for cell in column], dtype=object)
    if name in SCALARS:
        return _scalars(column, *SCALARS[name])

    kind = pandas.api.types.infer_dtype(column)
    if kind == "string":
        return _scalars(column, _text, "string")
    return column.astype("boolean" if kind == "boolean" else "float64")


def _list(cell: object, read: Callable[[str], object]) -> list[object]:
    return [read(item) if item else None for item in cell.split(";")] if isinstance(cell, str) else []


def _scalars(column: pandas.Series, read: Callable[[str], object], dtype: str) -> Any:
    places, cells = pandas.factorize(column)
    values = [read(cell) for cell in cells]

    # Picoseconds since 1970 need more than 64 bits.
    if dtype == "Int64" and any(isinstance(value, int) and abs(value) >= 2**63 for value in values):
        dtype = "object"
    return pandas.array(values, dtype=dtype).take(places, allow_fill=True)
