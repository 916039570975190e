"""The base class of an asset that runs in a Python process of its own."""

import json
import os
import signal
import sys
from typing import Any, Mapping, NamedTuple

PROTOCOL = 1


class Offer(NamedTuple):
    """What an asset can do in a step. Power into its bus, and gas into its node, are positive."""

    least_mw: float = 0
    most_mw: float = 0
    price_per_mwh: float = 0
    gas_m3_h: float = 0


class Outcome(NamedTuple):
    """What it got in a step, after any shortage, and what one more unit would have cost at its bus and node."""

    step: int
    power_mw: float
    gas_m3_h: float
    power_price_per_mwh: float
    gas_price_per_m3: float


class Model:
    """Derive from this, and end the script with ``MyModel.serve()``. The case's ``parameters`` go to the constructor.

    Each run gets a new process. Its answers must depend only on what it is told.
    """

    # These four are set before the constructor is called.
    name: str
    start: str
    step_hours: float
    steps: int

    def offer(self, step: int, inputs: Mapping[str, float]) -> Offer:
        """What it can do in a step, counted from 0."""
        raise NotImplementedError("A model must have a method offer(self, step, inputs).")

    def commit(self, outcome: Outcome) -> Mapping[str, float] | None:
        """Moves its state to the end of a step. Returns the values that the case lists under ``outputs``."""
        return None

    @classmethod
    def serve(cls) -> None:
        """Answers ``ies`` until the run ends."""
        # Ctrl-C in a terminal reaches this process too, but is for the study to answer.
        signal.signal(signal.SIGINT, signal.SIG_IGN)

        # Whatever the model prints, even from a library in C, must not come between the answers.
        with os.fdopen(os.dup(1), "wb", buffering=0) as answers:
            os.dup2(2, 1)
            session = _Session(cls)
            for line in sys.stdin.buffer:
                answers.write(session.answer(json.loads(line)).encode() + b"\n")


class _Session:
    def __init__(self, kind: type[Model]) -> None:
        self._kind = kind
        self._model = kind.__new__(kind)
        self._encode = json.JSONEncoder(allow_nan=False, default=float).encode

    def answer(self, question: dict[str, Any]) -> str:
        part = "outcome"
        try:
            if question["type"] == "start":
                self._start(question)
                return self._encode({"protocol": PROTOCOL})

            outputs = offer = "null"
            if outcome := question.get("outcome"):
                outputs = self._encode(dict(self._model.commit(Outcome(*map(outcome.get, Outcome._fields))) or {}))
            part = "next"
            if coming := question.get("next"):
                offer = self._encode(_checked(self._model.offer(coming["step"], coming["inputs"]))._asdict())
            return f'{{"outputs": {outputs}, "offer": {offer}}}'
        except Exception as error:
            return self._encode({"error": _describe(error), "in": part})

    def _start(self, question: dict[str, Any]) -> None:
        for key in ("name", "start", "step_hours", "steps"):
            setattr(self._model, key, question[key])
        self._kind.__init__(self._model, **question["parameters"])


def _checked(offer: object) -> Offer:
    if not isinstance(offer, Offer):
        raise TypeError(f"offer() must return an iesactors.Offer, not {offer!r}")
    return offer


def _describe(error: Exception) -> str:
    """With the last line of the model's own files that it passed."""
    place = ""
    trace = error.__traceback__
    while trace is not None:
        folder, file = os.path.split(os.path.abspath(trace.tb_frame.f_code.co_filename))
        if folder == os.getcwd():
            place = f" ({file}, line {trace.tb_lineno})"
        trace = trace.tb_next
    return f"{type(error).__name__}: {error}{place}"
