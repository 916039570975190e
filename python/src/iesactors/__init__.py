"""Runs the studies of IesActors through the installed ``ies`` command, with pandas in and out."""

from ._errors import IesError, IesWarning, InputError, NoSolutionError
from ._progress import Progress
from ._run import Run
from ._studies import check, flow, plan, resume, simulate, size

__all__ = [
    "IesError",
    "IesWarning",
    "InputError",
    "NoSolutionError",
    "Progress",
    "Run",
    "check",
    "flow",
    "plan",
    "resume",
    "simulate",
    "size",
]
