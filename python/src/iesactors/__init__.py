"""Runs the studies of IesActors through the installed ``ies`` command, with pandas in and out."""

import importlib
from typing import TYPE_CHECKING, Any

from ._errors import IesError, IesWarning, InputError, NoSolutionError
from ._model import Model, Offer, Outcome
from ._progress import Progress

if TYPE_CHECKING:
    from ._run import Run
    from ._simulation import Simulation
    from ._studies import check, flow, plan, resume, simulate, size

__all__ = [
    "IesError",
    "IesWarning",
    "InputError",
    "Model",
    "NoSolutionError",
    "Offer",
    "Outcome",
    "Progress",
    "Run",
    "Simulation",
    "check",
    "flow",
    "plan",
    "resume",
    "simulate",
    "size",
]


def __getattr__(name: str) -> Any:
    """Whatever needs pandas is imported when it is first used, since a model starts anew for each scenario."""
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    module = {"Run": "._run", "Simulation": "._simulation"}.get(name, "._studies")
    return getattr(importlib.import_module(module, __name__), name)


def __dir__() -> list[str]:
    return list(__all__)
