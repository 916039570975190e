"""Steers the battery of town.yaml by the prices of the next day, and compares that with its built-in rule."""

from pathlib import Path

import iesactors

CASE = Path(__file__).with_name("town.yaml")
OBSERVED = ["assets.battery.level_mwh"]
MOST_MW = 5


def by_prices(step: int, prices: list[float], net_loads: list[float]) -> dict[str, float]:
    """Covers the load in the dearest hours, and charges from the sun and in the cheapest hours."""
    day = sorted(prices[step:step + 24])
    if prices[step] >= day[len(day) * 3 // 4]:
        return {"battery": max(0, net_loads[step])}
    if prices[step] <= day[len(day) // 8] and len(day) > 8:
        return {"battery": -MOST_MW}
    return {"battery": min(0, net_loads[step])}


def cost(simulation: iesactors.Simulation, is_steered: bool) -> float:
    simulation.reset()
    prices = list(simulation.series("assets.grid.price"))
    net_loads = list(simulation.series("assets.homes.demand") - simulation.series("assets.sun.available"))
    total = 0.0
    for step in range(simulation.steps):
        # What a full or an empty battery cannot do is cut.
        set_points = by_prices(step, prices, net_loads) if is_steered else None
        _, reward, _, _, _ = simulation.step(set_points)
        total -= reward
    return total


if __name__ == "__main__":
    with iesactors.Simulation(CASE, observe=OBSERVED) as town:
        print(f"The built-in rule: {cost(town, is_steered=False):,.0f} $")
        print(f"This controller:   {cost(town, is_steered=True):,.0f} $")
    with iesactors.Simulation(CASE, set={"dispatch.method": "optimal"}, observe=OBSERVED) as town:
        print(f"Optimal dispatch:  {cost(town, is_steered=False):,.0f} $")
