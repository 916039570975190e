import math
import re
import runpy

import pytest

import iesactors


@pytest.fixture
def with_battery(town):
    town["assets"]["ess"] = {"type": "battery", "bus": "town", "capacity": "6 MWh", "initial_level": "0 %"}
    town["assets"]["ess"].update(power="5 MW", charge_efficiency="100 %", discharge_efficiency="100 %")
    town["assets"]["grid"]["export_price"] = "0 $/MWh"
    return town


def test_steps_have_the_shape_of_gymnasium(with_battery):
    observed = ["assets.ess.level_mwh", "buses.town.price_per_mwh"]
    with iesactors.Simulation(with_battery, observe=observed) as town:
        state, info = town.reset()
        assert state["assets.ess.level_mwh"] == 0 and math.isnan(state["buses.town.price_per_mwh"])
        assert town.series("assets.wind.available").to_dict() == dict(zip(town.times, [20, 6, 0, 12]))

        assert town.step({"ess": -5})[1:4] == (0, False, False)
        state, reward, _, _, info = town.step({"ess": -5})
        assert (state, reward) == (dict(zip(observed, [6, 40])), -5 * 40)
        assert info["cuts"] == {"ess": {"asked": -5, "got": -1}}

        with pytest.raises(iesactors.InputError, match="Did you mean 'ess'"):
            town.step({"es": 1})
        assert [town.step()[1:3] for _ in range(2)] == [(-5 * 40, False), (0, True)]
        assert town.summary()["total_cost"] == 400
    with pytest.raises(iesactors.IesError, match="closed"):
        town.reset()


def test_a_seed_gives_the_same_scenarios_in_turn(town):
    factor = {"distribution": "normal", "std": 0.1}
    town["uncertainty"] = {"load": {"applies_to": "assets.homes.demand", "factor": factor}}
    with iesactors.Simulation(town) as simulation:

        def demand(**arguments):
            simulation.reset(**arguments)
            return simulation.step()[0]["assets.homes.demand_mw"]

        assert [demand(), demand()] == [10, 10]
        first, second = demand(seed=3), demand()
        assert len({10, first, second, demand(seed=4)}) == 4
        assert [demand(seed=3, options={"scenario": 2}), demand(seed=3)] == [second, first]


def test_a_faulty_case_or_path_is_refused(town):
    with pytest.raises(iesactors.InputError, match="Did you mean 'assets.homes.demand_mw'"):
        iesactors.Simulation(town, observe=["assets.homes.demand"]).reset()
    town["assets"]["homes"]["demand"] = "ten"
    with pytest.raises(iesactors.InputError, match=r"case\['assets'\]\['homes'\]\['demand'\]"):
        iesactors.Simulation(town)


def test_the_sample_controller_beats_the_rule_and_not_the_optimum(root, capsys):
    runpy.run_path(str(root / "samples/python/battery_controller.py"), run_name="__main__")
    rule, controller, optimum = (int(cost.replace(",", "")) for cost in re.findall(r"[\d,]+", capsys.readouterr().out))
    assert optimum <= controller < 0.9 * rule
