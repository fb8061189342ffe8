import pickle
import re
import warnings
from pathlib import Path

import pandas as pd
import pytest
from conftest import ROOT, tool_rows

import pppm

SAMPLES = ROOT / "tests/Pppm.Cli.Tests/Samples"
RUN = dict(scheme="pppm", energy=0.1, modes=16, codewords=1e5, seed=1)
FRAMES = dict(scheme="ppm", energy=0.1, modes=8, frame=256, frames=2, at=0.1, seed=1)
ONE_DETECTOR = dict(ports="slots", slot="1ns")

pytestmark = pytest.mark.filterwarnings("ignore::pppm.Note")


def assert_same(frame, rows):
    """Cell by cell, against Python's own reading of the tool's JSON."""
    assert len(frame) == len(rows) > 0
    for index, row in enumerate(rows):
        assert list(frame) == list(row)
        for name, value in row.items():
            cell = frame[name][index]
            if isinstance(cell, list):
                assert cell == (value or []), name
            else:
                assert pd.isna(cell) if value in (None, "") else cell == value, name


@pytest.mark.parametrize("command, operands, flags", [
    ("rate", [], dict(energy=0.1, slot="1ns")),
    ("paper", [], {}),
    ("budget", [ROOT / "examples/deep-space.toml"], dict(scheme="ppm,dolinar", codewords=1000, seed=1)),
    ("simulate", [], RUN),
    ("design", [], dict(energy=0.1, max_modes=16, max_pulses=2)),
    ("analyze", [SAMPLES / "symbols-v1.csv", SAMPLES / "detections-v1.csv"], dict(link=SAMPLES / "link-v1.json")),
    ("decode", [SAMPLES / "sync-tags.csv"], dict(link=SAMPLES / "sync-link-v2.json", out="copy", **ONE_DETECTOR)),
    ("decode", [SAMPLES / "scppm-detections-v2.csv"], dict(link=SAMPLES / "scppm-link-v2.json", out="copy")),
    ("tags", [SAMPLES / "tags/clean.csv"], {}),
    ("waterfall", [], FRAMES),
    ("thresholds", [], dict(modes=256, code_rate="2/3", noise=0, frames=1, seed=1)),
], ids=lambda value: value if isinstance(value, str) else "")
def test_a_frame_holds_what_the_command_says(command, operands, flags):
    words = [f"--{name.replace('_', '-')}={value}" for name, value in flags.items()]
    assert_same(getattr(pppm, command)(*operands, **flags), tool_rows(command, *operands, *words))


def test_dtypes_do_not_depend_on_the_values():
    limit, code = (pppm.rate(scheme=scheme, energy=1) for scheme in ("holevo", "multipulse"))
    assert list(limit.dtypes) == list(code.dtypes)
    dtypes = limit.dtypes[["scheme", "energy", "modes", "p", "soft"]]
    assert list(dtypes.astype(str)) == ["string", "float64", "Int64", "float64", "boolean"]


def test_times_beyond_64_bits_stay_exact():
    Path("tags.csv").write_text("channel,timestamp_ps\n1,1700000000000000000001\n1,1700000000000000000502\n")
    [row] = pppm.tags("tags.csv").itertuples()
    assert (row.first_ps, row.last_ps) == (1700000000000000000001, 1700000000000000000502)


@pytest.mark.parametrize("file, start", [("run.csv", "scheme,"), ("run.JSON", "[")])
def test_out_writes_the_file_and_gives_the_same_frame(file, start, capsys):
    pd.testing.assert_frame_equal(pppm.simulate(**RUN, out=file, trace=True), pppm.simulate(**RUN), check_exact=True)
    assert Path(file).read_text().startswith(start)
    assert "odeword" in capsys.readouterr().err


def test_plot_draws_and_gives_the_frame():
    panels = dict(view=["gain", "tradeoff"], rival="dolinar")
    assert len(pppm.sweep(scheme=["pppm", "dolinar"], energy="0.01:0.1:5", plot="rates.png", **panels)) == 10
    assert Path("rates.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.parametrize("run, flags, planned", [
    (pppm.simulate, RUN, "codewords_planned"), (pppm.waterfall, FRAMES, "frames_planned"),
], ids=["simulate", "waterfall"])
def test_shards_merge_into_the_whole_run(run, flags, planned):
    for shard in range(2):
        run(**flags, shard=f"{shard}/2", out=f"shard-{shard}.json")
    whole = run(**flags, resume="saved.json")
    pd.testing.assert_frame_equal(pppm.merge(Path().glob("shard-*")), whole, check_exact=True)
    assert (whole[planned].dtype, whole.complete.all()) == ("Int64", True)


def test_a_file_crosses_the_link_in_steps():
    Path("sent").write_bytes(b"photons" * 9)
    pppm.encode("sent", scheme="ppm", energy=0.1, modes=8, margin="1dB", out="symbols.csv", link="link.json")
    pppm.channel("symbols.csv", link="link.json", out="detections.csv", seed=1)
    assert pppm.decode("detections.csv", link="link.json", out="copy").intact[0]
    assert Path("copy").read_bytes() == b"photons" * 9


def test_a_failed_job_keeps_its_report():
    Path("sent").write_bytes(b"photons" * 9)
    with pytest.raises(pppm.JobError, match="lost") as failure:
        pppm.send("sent", out="copy", scheme="ppm", energy=0.1, modes=8, fade="10dB", seed=1)

    # As a pool of workers would hand it over.
    rows = pickle.loads(pickle.dumps(failure.value)).rows
    assert not rows.intact[0]
    assert rows.frame_errors[0] == len(rows.lost_frames[0]) > 0


def test_a_failure_does_not_pass_off_an_earlier_file_as_its_rows():
    pppm.rate(scheme="holevo", energy=0.1, out="rates.csv")
    with pytest.raises(pppm.JobError, match="Cannot write") as failure:
        pppm.sweep(scheme="holevo", energy=[0.1, 0.2], out="rates.csv", plot="no/folder.png")
    assert failure.value.rows.empty


def test_a_note_is_a_warning_at_the_callers_line():
    with warnings.catch_warnings(record=True) as notes:
        warnings.simplefilter("always")
        pppm.rate(energy=0.1, phase_noise="5deg")
    assert {(note.category, note.filename) for note in notes} == {(pppm.Note, __file__)}
    assert str(notes[0].message).startswith("Left out")


def test_calls_without_rows_give_their_text(capsys):
    assert "| `green-machine` |" in pppm.reference()
    pppm.budget(example="fibre")
    assert capsys.readouterr().out == (ROOT / "examples/fibre.toml").read_text()


def test_the_manual_runs():
    [program] = re.findall(r"```python\n(.*?)```", (ROOT / "docs/python.md").read_text(), re.DOTALL)
    names = {}
    exec(program, names)
    assert names["table"].shape == (200, 2)
