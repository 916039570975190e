"""A cold store, which must stay below its warmest temperature and takes spare power to cool further."""

from typing import Mapping

import iesactors


class ColdStore(iesactors.Model):
    def __init__(self, rating: float, heat_capacity: float, coldest: float, warmest: float) -> None:
        self.rating = rating
        self.heat_capacity = heat_capacity
        self.coldest = coldest
        self.warmest = warmest
        self.temperature = warmest
        self.leak = 0.0

    def offer(self, step: int, inputs: Mapping[str, float]) -> iesactors.Offer:
        self.leak = inputs["leak"]
        return iesactors.Offer(
            least_mw=-self.power_to_reach(self.coldest), most_mw=-self.power_to_reach(self.warmest), price_per_mwh=30
        )

    def commit(self, outcome: iesactors.Outcome) -> Mapping[str, float]:
        self.temperature += (self.leak + outcome.power_mw) * self.step_hours / self.heat_capacity
        return {"temperature": self.temperature}

    def power_to_reach(self, temperature: float) -> float:
        """The leak and the heat capacity are counted in the electricity that it takes to remove the heat."""
        power = self.leak + (self.temperature - temperature) * self.heat_capacity / self.step_hours
        return min(max(power, 0), self.rating)


if __name__ == "__main__":
    ColdStore.serve()
