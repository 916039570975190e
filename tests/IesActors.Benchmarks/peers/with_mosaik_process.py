"""Steps the cold store of the samples in a process of its own, against its site. The result is the MWh that it drew."""
import sys
from typing import Any

import iesactors
import mosaik_api_v3
from cold_store import ColdStore

Values = dict[str, dict[str, Any]]
SUN = [0, 0, 0, 0, 0, 0, 1, 2, 4, 6, 8, 9, 9, 9, 8, 6, 4, 2, 1, 0, 0, 0, 0, 0]
META = {"type": "time-based", "models": {"One": {"public": True, "params": [], "attrs": ["offer", "power"]}}}
drawn = 0.0


class One(mosaik_api_v3.Simulator):
    def __init__(self) -> None:
        super().__init__(META)
        self.outputs: dict[str, Any] = {}

    def create(self, num: int, model: str) -> list[dict[str, str]]:
        return [{"eid": "one", "type": model}]

    def get_data(self, outputs: Values) -> Values:
        return {"one": self.outputs}


class Store(One):
    def __init__(self) -> None:
        super().__init__()
        self.model = ColdStore(rating=0.8, heat_capacity=0.5, coldest=-26, warmest=-20)
        self.model.step_hours = 1

    def step(self, time: int, inputs: Values, max_advance: int) -> int:
        if time > 0:
            [power] = inputs["one"]["power"].values()
            self.model.commit(iesactors.Outcome(time - 1, power, 0, 0, 0))
        self.outputs = {"offer": self.model.offer(time, {"leak": 0.3})}
        return time + 1


class Site(One):
    def step(self, time: int, inputs: Values, max_advance: int) -> int:
        global drawn
        [(least, most, _, _)] = inputs["one"]["offer"].values()
        self.outputs = {"power": min(max(-0.1 * SUN[time % 24], least), most)}
        drawn -= self.outputs["power"]
        return time + 1


def run() -> None:
    global drawn
    drawn = 0
    simulators = {"Site": {"python": "__main__:Site"}, "Store": {"cmd": f"%(python)s -B {__file__} %(addr)s"}}
    world = mosaik.World(simulators, mosaik_config={"addr": ("127.0.0.1", 0)})
    site = world.start("Site").One()
    store = world.start("Store").One()
    world.connect(store, site, "offer")
    world.connect(site, store, "power", time_shifted=True, initial_data={"power": 0.0})
    world.run(until=int(sys.argv[1]), print_progress=False)


if ":" in sys.argv[1]:
    mosaik_api_v3.start_simulation(Store())
else:
    import mosaik
    from loguru import logger
    from timing import report

    logger.remove()
    report(1, run, lambda: drawn)
