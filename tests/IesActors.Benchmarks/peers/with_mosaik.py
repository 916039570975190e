"""Steps trivial assets that report to a coordinator and hear back from it. The result is the number of asset-steps."""
import sys
from typing import Any

import mosaik
import mosaik_api_v3
from loguru import logger
from timing import report

SIMULATORS, EACH, STEPS = map(int, sys.argv[1:])
Values = dict[str, dict[str, Any]]
stepped = 0


class Adder(mosaik_api_v3.Simulator):
    def __init__(self) -> None:
        asset = {"public": True, "params": [], "attrs": ["given", "offered"]}
        super().__init__({"type": "time-based", "models": {"Asset": asset}})
        self.values: dict[str, float] = {}

    def create(self, num: int, model: str) -> list[dict[str, str]]:
        self.values = {f"a{i}": 0.0 for i in range(num)}
        return [{"eid": name, "type": model} for name in self.values]

    def step(self, time: int, inputs: Values, max_advance: int) -> int:
        global stepped
        stepped += len(self.values)
        for name, given in inputs.items():
            self.values[name] = 1 + 1e-3 * sum(given["given"].values())
        return time + 1

    def get_data(self, outputs: Values) -> Values:
        return {name: {"offered": self.values[name]} for name in outputs}


def run() -> None:
    global stepped
    stepped = -STEPS  # The coordinator's steps do not count.
    world = mosaik.World({"Adder": {"python": "__main__:Adder"}})
    coordinator = world.start("Adder").Asset()
    for _ in range(SIMULATORS):
        for asset in world.start("Adder").Asset.create(EACH):
            world.connect(asset, coordinator, ("offered", "given"))
            world.connect(coordinator, asset, ("offered", "given"), time_shifted=True, initial_data={"offered": 0.0})
    world.run(until=STEPS, print_progress=False)


logger.remove()
report(1, run, lambda: stepped)
