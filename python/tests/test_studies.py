import os
import re
import shutil
import subprocess
import sys

import pytest

import iesactors


def test_a_plan_is_indexed_by_stage_and_block(town):
    del town["time"]
    town["plan"] = {"stages": 2, "blocks": ["10 h", "20 h"]}
    town["assets"].pop("wind")
    run = iesactors.plan(town, method="direct")
    assert run.summary["total_cost"] == pytest.approx(60 * 10 * 40)
    prices = run.wide("buses", "price_per_mwh")["town"]
    assert prices.to_dict() == pytest.approx({(1, 1): 40, (1, 2): 40, (2, 1): 40, (2, 2): 40})


def test_a_flow_takes_flags(town):
    town["power"] = {"buses": ["town", "far"], "lines": {"l": {"from": "far", "to": "town", "reactance": "0.1 pu"}}}
    town["assets"].pop("wind")
    town["assets"]["grid"]["bus"] = "far"
    branch = iesactors.flow(town, dc=True, q_limits=False).table("branches").iloc[0]
    assert (branch["from"], branch["p_from_mw"]) == ("far", pytest.approx(10))


def test_a_case_without_a_solution_raises_its_reason(town):
    town["power"] = {"buses": ["town", "far"], "lines": {"l": {"from": "far", "to": "town", "reactance": "100 pu"}}}
    town["assets"].pop("wind")
    town["assets"]["grid"]["bus"] = "far"
    with pytest.raises(iesactors.NoSolutionError, match="power flow") as caught:
        iesactors.flow(town)
    assert caught.value.run is None


def test_a_misspelt_option_gets_the_hint_of_the_command(town):
    with pytest.raises(iesactors.InputError, match="--scenarios"):
        iesactors.simulate(town, senarios=3)


def test_warnings_point_at_the_call(town):
    town["assets"].pop("grid")
    with pytest.warns(iesactors.IesWarning) as caught:
        run = iesactors.simulate(town)
    assert [str(warning.message) for warning in caught] == run.warnings
    assert caught[0].filename == __file__


def test_a_missing_command_is_explained(town, monkeypatch):
    monkeypatch.setenv("IES", "no-such-command")
    with pytest.raises(iesactors.IesError, match="IES names no-such-command"):
        iesactors.simulate(town)


def test_an_interrupted_study_can_be_resumed(root):
    seen = []

    def interrupt(progress):
        seen.append(progress)
        raise KeyboardInterrupt

    case = root / "examples/three-bus/case.yaml"
    with pytest.raises(KeyboardInterrupt):
        iesactors.plan(case, scenarios=1_000_000, out="new", progress=interrupt)
    with pytest.raises(KeyboardInterrupt):
        iesactors.resume("new", progress=interrupt)
    assert [0 <= progress.done < 1 for progress in seen] == [True, True]


@pytest.mark.filterwarnings("ignore::iesactors.IesWarning")
def test_the_examples_of_the_manual_run(root, capsys):
    subprocess.run([os.environ["IES"], "new"], check=True, capture_output=True)
    pages = "".join(page.read_text(encoding="utf-8") for page in sorted(root.glob("docs/*.md")))
    blocks = re.findall(r"```python\n(.*?)```", pages, re.DOTALL)
    names = {}
    for block in blocks:
        exec(block, names)
    assert "560.0" in capsys.readouterr().out


def test_the_package_installs_with_its_types(root, tmp_path):
    source = tmp_path / "source"
    shutil.copytree(root / "python", source, ignore=shutil.ignore_patterns(".*", "__pycache__"))
    options = ["--quiet", "--no-build-isolation", "--no-deps", "--no-index", "--target", "site"]
    subprocess.run([sys.executable, "-m", "pip", "install", *options, source], check=True)
    assert (tmp_path / "site/iesactors/py.typed").exists()

    version = re.search("<Version>(.*)</Version>", (root / "Directory.Build.props").read_text())[1]
    assert (tmp_path / f"site/iesactors-{version}.dist-info").exists()
