import html
import json
import re

import openpyxl
import pandas as pd
import pytest

import iesactors


def test_a_simulation_gives_its_figures_tables_and_report(town):
    run = iesactors.simulate(town, out="out")
    assert run.summary["assets"]["grid"]["import_cost"] == run.figures["assets.grid.import_cost"] == 560

    grid = iesactors.Run("out").table("grid")
    assert grid.index.equals(pd.date_range("2026-01-01T00:00+01:00", periods=4, freq="60min"))
    assert grid.index[0].hour == 0
    assert grid["import_mw"].tolist() == [0, 4, 10, 0]
    with pytest.raises(KeyError, match="Did you mean 'buses'"):
        run.table("busses")

    page = re.fullmatch(r'<iframe srcdoc="([^"]*)" sandbox="allow-scripts"[^>]*></iframe>', run._repr_html_())
    assert html.unescape(page[1]) == run.report.read_text(encoding="utf-8")


def test_names_stay_text_in_tables_and_in_the_workbook(town):
    names = ["007", "1e3", "=1+1", "NA"]
    town["assets"].pop("homes")
    town["assets"].update({name: {"type": "load", "bus": "town", "demand": f"{i} MW"} for i, name in enumerate(names)})
    run = iesactors.simulate(town, out="out")
    assert run.wide("load", "demand_mw").iloc[0].to_dict() == {"007": 0, "1e3": 1, "=1+1": 2, "NA": 3}

    sheet = openpyxl.load_workbook(run.to_excel())["load"]
    assert {(row[1].value, row[1].data_type) for row in sheet.iter_rows(min_row=2)} == {(name, "s") for name in names}
    assert sheet["A2"].value == pd.Timestamp("2026-01-01 00:00")
    with pytest.raises(iesactors.InputError, match="This file exists"):
        run.to_excel()

    # Release 0.1.0 did not list the columns of text.
    record = json.loads((run.folder / "run.json").read_text())
    del record["text_columns"]
    (run.folder / "run.json").write_text(json.dumps(record))
    assert set(iesactors.Run("out").table("load")["asset"]) == set(names)


def test_variants_are_runs_of_their_own(town):
    town["variants"] = {"dear": {"assets.grid.price": "100 $/MWh"}, "calm": {"assets.wind": None}}
    variants = iesactors.simulate(town, variant=["dear", "calm"]).variants
    costs = {name: run.figures["assets.grid.import_cost"] for name, run in variants.items()}
    assert costs == {"dear": 1400, "calm": 1600}
    assert variants["calm"].table("grid")["import_mw"].tolist() == [10] * 4


def test_a_folder_without_a_run_is_refused():
    with pytest.raises(iesactors.InputError, match="finished run"):
        iesactors.Run(".")
