import math
from fractions import Fraction
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from conftest import ROOT

import pppm


def test_a_rate_is_that_of_the_reference_table():
    assert pppm.rate(scheme="pppm", energy=0.1, modes=16, p=None).rate[0] == pytest.approx(0.259048, abs=1e-6)


@pytest.mark.parametrize("energy", [
    [0.25, 0.5], np.array([0.25, 0.5], dtype=np.float32), pd.Series([0.25, 0.5], index=[7, 3]), "0.25:0.5:2",
    (np.longdouble(0.25), "0.5"), (Fraction(1, n) for n in (4, 2)), pd.array([0.25, 0.5]),
], ids=lambda value: type(value).__name__)
def test_every_kind_of_list_is_a_grid(energy):
    assert list(pppm.sweep(scheme="holevo", energy=energy).energy) == [0.25, 0.5]


def test_numpy_scalars_units_and_switches():
    [row] = pppm.rate(
        scheme=np.str_("multipulse"), energy=np.array(0.1), modes=np.int64(16), weights=np.array([0.5, 0.5]),
        stage_loss="0.1dB", efficiency="90%", soft=np.True_, constant_envelope=False,
    ).itertuples()
    assert (row.energy, row.modes, row.weights, row.efficiency) == (0.1, 16, [0.5, 0.5], 0.9)
    assert (row.soft, row.constant_envelope) == (True, False)
    assert row.stage_loss == pytest.approx(1 - 10**-0.01)


def test_an_array_too_long_for_a_command_line_comes_back_to_the_last_bit():
    energy = np.random.default_rng(1).uniform(1e-3, 1, 100_000)
    rows = pppm.sweep(scheme="holevo", energy=energy)
    assert np.array_equal(rows.energy, energy)
    assert np.allclose(rows.rate, (1 + energy) * np.log2(1 + energy) - energy * np.log2(energy), rtol=1e-11, atol=0)


@pytest.mark.parametrize("seed", [2**64 - 1, np.uint64(2**53 + 1), 1e6])
def test_a_seed_comes_back_exactly(seed):
    assert int(pppm.simulate(scheme="dolinar", energy=0.1, codewords=10, seed=seed).seed[0]) == int(seed)


class Quantity(np.ndarray):
    unit = "ns"


@pytest.mark.parametrize("arguments, message", [
    (dict(energy=np.ones((2, 2))), "energy has 2 dimensions"),
    (dict(energy=pd.DataFrame({"a": [0.1]})), "energy has 2 dimensions"),
    (dict(energy=[[0.1], [0.2]]), "flat list"),
    (dict(energy=np.array([])), "energy is empty"),
    (dict(energy=""), "energy '' is not allowed"),
    (dict(energy=[0.1, None]), "energy None is not allowed"),
    (dict(energy=pd.array([0.1, None])), "energy <NA> is not allowed"),
    (dict(energy=np.array([0.1, math.nan])), "--energy 'nan' is not allowed"),
    (dict(energy=-0.1), "--energy -0.1 is not allowed"),
    (dict(energy=True), "energy True is not allowed"),
    (dict(energy=np.array([True])), "energy True is not allowed"),
    (dict(energy=0.1j), "energy 0.1j is not allowed"),
    (dict(energy={0.1: 0.2}), "flat list"),
    (dict(energy=None), "--energy is missing"),
    (dict(soft="no"), "soft 'no' is not allowed: give True or False"),
    (dict(jitter=np.ones(1).view(Quantity)), "jitter has a unit"),
    (dict(jitter=np.timedelta64(2, "ns")), "jitter has a unit"),
    (dict(stage_loss=0.1), "needs a unit"),
    (dict(scenario=3), "scenario 3 is not allowed"),
    (dict(out="rates.txt"), "ends in .csv or .json"),
], ids=lambda value: value if isinstance(value, str) else "")
def test_bad_input_is_refused_with_its_cause(arguments, message):
    with pytest.raises(pppm.InputError) as refusal:
        pppm.sweep(**{"energy": 0.1, **arguments})
    assert message in str(refusal.value)


def test_a_repeated_value_is_not_dropped_silently():
    with pytest.warns(pppm.Note, match="energy repeats"):
        assert len(pppm.sweep(scheme="holevo", energy=[0.1, 0.2, 0.1])) == 2


@pytest.mark.filterwarnings("error::pppm.Note")
def test_losses_are_a_dictionary():
    loss = {"splices": ["1dB", "11dB"], "connectors": "1dB"}
    rows = pppm.budget(ROOT / "examples/fibre.toml", scheme="holevo", loss=loss)

    # 1 mW, less 70 dB of fibre and those losses.
    assert list(rows.received_power_w) == pytest.approx([10**-10.2, 10**-11.2], rel=1e-9, abs=0)


@pytest.mark.parametrize("loss", [{}, {"a=1dB,b": "1dB"}, {1: "1dB"}, ["a=1dB"]], ids=str)
def test_a_loss_needs_a_name(loss):
    with pytest.raises(pppm.InputError, match="give a dictionary"):
        pppm.budget(ROOT / "examples/fibre.toml", loss=loss)


@pytest.mark.parametrize("name", ["--help", "@a, b=c: 'é\" λ"])
def test_any_file_name_is_a_file_name(name):
    assert pppm.budget(example="fibre", out=name).empty
    rows = pppm.budget(name, scheme="holevo", out=Path(name + ".csv"))
    assert list(rows.scheme) == ["holevo"]
    assert sorted(file.name for file in Path().iterdir()) == [name, name + ".csv"]


def test_a_tilde_is_the_home_folder(tmp_path, monkeypatch):
    monkeypatch.setenv("HOME", str(tmp_path))
    pppm.rate(scheme="holevo", energy=0.1, out="~/rate.csv")
    assert Path("rate.csv").exists()
