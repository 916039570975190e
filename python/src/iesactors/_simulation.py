"""A simulation that is advanced step by step, in the shape of a Gymnasium environment."""

import json
import math
import subprocess
import tempfile
import weakref
from pathlib import Path
from typing import IO, Any, Mapping, Sequence

import pandas as pd

from ._command import Answer, find_ies
from ._errors import IesError, InputError
from ._inputs import Case, Changes, Inputs, Option, flags

PROTOCOL = 1

State = dict[str, float]
Info = dict[str, Any]


class Simulation:
    """Assets without a set point follow the case's rules, or its optimal dispatch.

    ``observe`` lists the paths that a state is to hold, out of `paths`; the default is all. The other arguments are
    those of ``simulate``, of which ``variant``, ``policy`` and ``allow_code`` apply.
    """

    def __init__(
        self, case: Case, *, set: Changes = None, observe: Sequence[str] | None = None, **options: Option
    ) -> None:
        with tempfile.TemporaryDirectory(prefix="iesactors-") as folder:
            self._inputs = Inputs(Path(folder))
            command = [find_ies(), "step", *self._inputs.arguments(case, set), *flags(options)]
            self._errors = tempfile.TemporaryFile("w+", encoding="utf-8", errors="replace")
            self._process = subprocess.Popen(
                command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=self._errors, start_new_session=True
            )
            self._close = weakref.finalize(self, _end, self._process, self._errors)
            greeting = self._read()
        if greeting["protocol"] != PROTOCOL:
            self.close()
            raise IesError("This package and the ies command are of different releases. Install the same of both.")

        self.steps: int = greeting["steps"]
        self.step_hours: float = greeting["step_hours"]
        step = pd.Timedelta(hours=self.step_hours).round("ms")
        self.times = pd.date_range(greeting["start"], periods=self.steps, freq=step)
        self.paths: list[str] = greeting["paths"]
        self._has_scenarios: bool = greeting["has_scenarios"]
        self._observed = self.paths if observe is None else list(observe)
        self._seed: int | None = None
        self._scenario: int | None = None
        self._done: int | None = None

    def __enter__(self) -> "Simulation":
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def reset(self, *, seed: int | None = None, options: Mapping[str, int] | None = None) -> tuple[State, Info]:
        """Starts again, and returns the first state, in which only the stores' levels are known.

        Until a seed is given, it runs the case as it is written. A seed starts its first scenario, and each later
        reset the next. ``options={"scenario": 7}`` chooses one.
        """
        if unknown := [key for key in options or {} if key != "scenario"]:
            raise InputError(f"reset() has no option '{unknown[0]}'. Its only one is 'scenario'.")
        scenario = (options or {}).get("scenario")
        if scenario is None and self._has_scenarios and (seed is not None or self._scenario is not None):
            scenario = 1 if seed is not None or self._scenario is None else self._scenario + 1
        seed = self._seed if seed is None else int(seed)
        scenario = None if scenario is None else int(scenario)
        answer = self._ask(type="reset", seed=seed, scenario=scenario, observe=self._observed)
        self._seed, self._scenario, self._done = seed, scenario, 0
        return self._state(answer), {"step": 0, "scenario": scenario}

    def step(self, action: Mapping[str, float] | None = None) -> tuple[State, float, bool, bool, Info]:
        """Takes a step with these set points, by asset: MW into its bus or, without one, m3/h into its node.

        Returns the state, the reward, whether the run has ended, False, and further information. The reward is the
        step's cost with the other sign. ``info["cuts"]`` has what was ``asked`` and ``got`` of each unmet set point.
        """
        if self._done is None:
            raise InputError("Call reset() before the first step.")
        set_points = {name: float(value) for name, value in (action or {}).items()}
        for name, value in set_points.items():
            if not math.isfinite(value):
                raise InputError(f"{name} cannot be set to {value}. Give a finite number.")
        answer = self._ask(type="step", set_points=set_points)
        self._done += 1
        info = {"step": self._done, "cuts": answer["cuts"], "breaks_limits": answer["breaks_limits"]}
        return self._state(answer), 0.0 - answer["cost"], answer["finished"], False, info

    def series(self, path: str) -> pd.Series:
        """A key such as ``assets.grid.price`` over the whole run, in its base unit and as this scenario has it."""
        values = self._ask(type="series", path=path)["values"]
        return pd.Series([math.inf if value is None else value for value in values], self.times, float, path)

    def summary(self) -> dict[str, Any]:
        """A simulation's summary of the steps so far. Investments are not valued."""
        summary: dict[str, Any] = self._ask(type="summary")["summary"]
        return summary

    def close(self) -> None:
        self._close()

    def _state(self, answer: Mapping[str, Any]) -> State:
        return {path: math.nan if value is None else value for path, value in zip(self._observed, answer["state"])}

    def _ask(self, **question: object) -> dict[str, Any]:
        if not self._close.alive:
            raise IesError("This simulation is closed.")
        assert self._process.stdin is not None
        try:
            self._process.stdin.write(json.dumps(question).encode() + b"\n")
            self._process.stdin.flush()
        except BrokenPipeError:
            # Reading tells why.
            pass
        return self._read()

    def _read(self) -> dict[str, Any]:
        assert self._process.stdout is not None
        try:
            line = self._process.stdout.readline()
        except KeyboardInterrupt:
            # The answer would be taken for that of the next question.
            self.close()
            raise
        if not line:
            raise self._failure()
        answer: dict[str, Any] = json.loads(line)
        if "error" in answer:
            raise Answer(answer["code"], errors=[self._inputs.reword(answer["error"])]).error()
        return answer

    def _failure(self) -> IesError:
        code = self._process.wait()
        self._errors.seek(0)
        lines = [self._inputs.reword(line.strip()).removeprefix("error: ") for line in self._errors]
        self.close()
        return Answer(code, errors=lines).error()


def _end(process: "subprocess.Popen[bytes]", errors: IO[str]) -> None:
    """The end of its input lets ies end its models' processes too."""
    try:
        process.communicate(timeout=3)
    except (subprocess.TimeoutExpired, OSError):
        process.terminate()
        process.communicate()
    errors.close()
