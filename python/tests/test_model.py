import subprocess
import sys
from pathlib import Path

import pytest

import iesactors


@pytest.fixture(autouse=True)
def package_for_models(root, monkeypatch):
    monkeypatch.setenv("PYTHONPATH", str(root / "python/src"))


def with_model(town, body):
    Path("pump.py").write_text(f"import iesactors\n\nclass Pump(iesactors.Model):\n{body}\nPump.serve()\n")
    command = [sys.executable, "pump.py"]
    town["assets"]["pump"] = {"type": "external", "bus": "town", "command": command, "files": ["pump.py"]}
    return town


def test_the_sample_keeps_its_balance_and_its_limits(root):
    command = {"assets.freezer.command": [sys.executable, "cold_store.py"]}
    run = iesactors.simulate(root / "samples/python/cold-store.yaml", set=command, allow_code=True)
    freezer = run.table("external_freezer")
    temperature = freezer["temperature_degc"]
    assert (temperature.min(), temperature.max()) == pytest.approx((-26, -20))
    assert -freezer["power_mw"].sum() == pytest.approx(72 * 0.3 + 0.5 * (-20 - temperature.iloc[-1]))


def test_a_model_may_print_and_answer_with_numpy(town):
    body = (
        "    def offer(self, step, inputs):\n"
        "        import numpy\n"
        "        print('step', step, flush=True)\n"
        "        return iesactors.Offer(most_mw=numpy.float32(self.steps))\n"
    )
    run = iesactors.simulate(with_model(town, body), allow_code=True)
    assert run.table("external")["power_mw"].tolist() == [0, 4, 4, 0]


def test_an_exception_comes_with_its_step_and_line(town):
    body = "    def offer(self, step, inputs):\n        return iesactors.Offer(most_mw=1 / (2 - step))\n"
    with pytest.raises(iesactors.InputError, match="--allow-code"):
        iesactors.simulate(with_model(town, body))
    with pytest.raises(iesactors.IesError, match=r"pump failed .*\(step 3\): ZeroDivisionError.*\(pump.py, line 5\)"):
        iesactors.simulate(town, allow_code=True)


def test_a_model_starts_without_pandas():
    script = "import sys, iesactors; iesactors.Model; sys.exit('pandas' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", script]).returncode == 0
