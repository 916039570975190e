import datetime
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import iesactors


def imports(run):
    return run.table("grid")["import_mw"].tolist()


def test_a_series_is_placed_by_its_stamps_in_any_zone(town):
    # 23:00 UTC is the case's midnight. The first value lies before the run, and each hour is the mean of two.
    stamps = pd.date_range("2025-12-31 22:30", periods=9, freq="30min", tz="UTC").tz_convert("America/New_York")
    wind = pd.Series([99, 1000, 3000, 4000, 4000, 0, 0, 9000, 10000], index=stamps)
    town["assets"]["wind"]["available"] = {"values": wind, "unit": "kW"}
    assert imports(iesactors.simulate(town)) == pytest.approx([8, 6, 10, 0.5])


def test_set_takes_series_and_removes_keys_of_a_file():
    Path("case.yaml").write_text(
        "format: 1\n"
        "time: {start: 2026-01-01T00:00Z, step: 1 h, steps: 2}\n"
        "power: {buses: [b]}\n"
        "assets:\n"
        "  homes: {type: load, bus: b, demand: 1 MW}\n"
        "  mill: {type: load, bus: b, demand: 50 MW}\n"
        "  grid: {type: grid, bus: b}\n"
    )
    demand = pd.Series([3.5, 7], index=pd.date_range("2026-01-01", periods=2, freq="60min", tz="UTC"))
    changes = {"assets.homes.demand": {"values": demand, "unit": "MW"}, "assets.mill": None}
    run = iesactors.simulate("case.yaml", set=changes)
    assert imports(run) == [3.5, 7]


def test_numpy_times_and_tables_stand_for_their_keys(town):
    start = pd.Timestamp("2026-01-01", tz="UTC")
    town["time"] = {"start": start, "step": datetime.timedelta(minutes=30), "steps": np.int64(4)}
    town["assets"]["wind"]["available"]["values"] = np.zeros(4)
    homes = {"type": "load", "bus": "town", "demand [kW]": [1500, 500]}
    town["assets"]["homes"] = pd.DataFrame(homes, index=["a", "b"])
    run = iesactors.simulate(town)
    assert run.summary["assets"]["a"]["demand_mwh"] == pytest.approx(3)
    assert run.summary["assets"]["grid"]["imported_mwh"] == pytest.approx(4)


def test_the_files_of_a_dict_count_from_the_working_folder(town):
    Path("data").mkdir()
    Path("data/wind.csv").write_text("t,w\n" + "".join(f"2026-01-01T0{hour}:00+01:00,{hour}\n" for hour in range(4)))
    town["assets"]["wind"]["available"] = {"file": Path("data/wind.csv"), "time": "t", "column": "w", "unit": "MW"}
    assert imports(iesactors.simulate(town)) == [10, 9, 8, 7]


def test_an_error_names_the_key_of_the_dict(town):
    town["assets"]["homes"]["demand"] = "10 MWh"
    town["assets"]["grid"]["prise"] = "1 $/MWh"
    with pytest.raises(iesactors.InputError) as caught:
        iesactors.check(town)
    assert "case['assets']['homes']['demand']: " in str(caught.value)
    assert "case['assets']['grid']['prise']: " in str(caught.value)
    assert "case.yaml" not in str(caught.value)


def test_a_gap_in_a_series_is_refused_by_its_name(town):
    wind = pd.Series([1, np.nan, 1, 1], index=pd.date_range("2026-01-01T00:00+01:00", periods=4, freq="60min"))
    town["assets"]["wind"]["available"] = {"values": wind, "unit": "MW"}
    with pytest.raises(iesactors.InputError, match=r"case\['assets'\]\['wind'\]\['available'\].*gaps") as caught:
        iesactors.simulate(town)
    assert ".csv" not in str(caught.value)
    assert not any(Path("runs").glob("*"))


@pytest.mark.parametrize(
    "values, words",
    [
        (pd.Series([1, 2], index=["2026-01-01 01:00", "2026-01-01 00:00"]), "pandas.to_datetime"),
        ([1, float("nan")], r"\['values'\]\[1\]: nan"),
        ({1, 2}, "cannot hold a set"),
    ],
)
def test_values_that_could_be_misread_are_refused(town, values, words):
    town["assets"]["wind"]["available"]["values"] = values
    with pytest.raises(iesactors.InputError, match=words):
        iesactors.simulate(town)
