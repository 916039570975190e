import os
import shutil
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
BUILT = ROOT / "client/bin/Release/net10.0/ies"


@pytest.fixture(autouse=True)
def in_scratch_with_ies(tmp_path, monkeypatch):
    """Each test works in a folder of its own, with the command that IES names or else the one that was built here."""
    command = os.environ.get("IES") or shutil.which(BUILT)
    if not command:
        pytest.skip("Needs ies: run 'dotnet build -c Release', or name it in the variable IES.")
    monkeypatch.setenv("IES", str(command))
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def root():
    return ROOT


@pytest.fixture
def town():
    """Wind leaves 0, 4, 10 and 0 MW of the load to the grid, which costs 14 MWh * 40 $/MWh = 560 $."""
    return {
        "name": "town",
        "time": {"start": "2026-01-01T00:00+01:00", "step": "1 h", "steps": 4},
        "power": {"buses": ["town"]},
        "assets": {
            "homes": {"type": "load", "bus": "town", "demand": "10 MW"},
            "wind": {"type": "wind_farm", "bus": "town", "available": {"values": [20, 6, 0, 12], "unit": "MW"}},
            "grid": {"type": "grid", "bus": "town", "price": "40 $/MWh"},
        },
    }
