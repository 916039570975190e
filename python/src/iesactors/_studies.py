"""The studies. Each is one call of ``ies``."""

import datetime
import os
import secrets
import tempfile
from pathlib import Path
from typing import Mapping

from ._command import Answer, run_ies
from ._errors import InputError, NoSolutionError
from ._inputs import Case, Changes, Inputs, Option, flags
from ._progress import Watcher
from ._run import Run

Folder = str | os.PathLike[str]


def simulate(
    case: Case,
    *,
    set: Changes = None,
    out: Folder | None = None,
    progress: bool | Watcher | None = None,
    **options: Option,
) -> Run:
    """Steps the assets through time.

    ``case`` is a file, or a dict with the keys of one. ``set`` changes its values by their paths. ``out`` is the run
    folder, by default a new one under ``runs/``. ``progress`` turns the bar on or off, or is a function that hears of
    each `Progress`. Any other keyword is an option of the command, with underscores for dashes: ``scenarios=100``.
    """
    return _study("simulate", case, set, out, progress, options)


def plan(
    case: Case,
    *,
    set: Changes = None,
    out: Folder | None = None,
    progress: bool | Watcher | None = None,
    **options: Option,
) -> Run:
    """Finds the least-cost operation over months or years. The arguments are those of `simulate`."""
    return _study("plan", case, set, out, progress, options)


def size(
    case: Case,
    *,
    set: Changes = None,
    out: Folder | None = None,
    progress: bool | Watcher | None = None,
    **options: Option,
) -> Run:
    """Searches the case's ``size`` section for the best design. The arguments are those of `simulate`."""
    return _study("size", case, set, out, progress, options)


def flow(
    case: Case,
    *,
    set: Changes = None,
    out: Folder | None = None,
    progress: bool | Watcher | None = None,
    **options: Option,
) -> Run:
    """Solves one power or gas flow, of a network file or a case's first step. The arguments are those of `simulate`."""
    return _study("flow", case, set, out, progress, options)


def check(case: Case, *, set: Changes = None) -> None:
    """Raises `InputError` with all that is wrong with a case."""
    answer = _call("check", case, set, [], progress=False)
    answer.warn(stacklevel=2)
    if answer.code != 0:
        raise answer.error()


def resume(folder: Folder, *, progress: bool | Watcher | None = None, **options: Option) -> Run:
    """Finishes an interrupted run, with the case as it was then."""
    answer = run_ies(["resume", os.path.abspath(folder), *flags(options)], progress)
    answer.warn(stacklevel=2)
    return _result(answer, Path(folder))


def _study(
    command: str,
    case: Case,
    changes: Changes,
    out: Folder | None,
    progress: bool | Watcher | None,
    options: Mapping[str, Option],
) -> Run:
    if options.get("detach"):
        raise InputError("A study from Python waits for its results. Hand in a detached run with the ies command.")
    if out is None:
        out = Path("runs", f"{command}-{datetime.datetime.now():%Y%m%d-%H%M%S}-{secrets.token_hex(3)}")
    answer = _call(command, case, changes, ["--out", os.path.abspath(out), *flags(options)], progress)
    answer.warn(stacklevel=3)
    return _result(answer, Path(out))


def _call(command: str, case: Case, changes: Changes, words: list[str], progress: bool | Watcher | None) -> Answer:
    with tempfile.TemporaryDirectory(prefix="iesactors-") as folder:
        inputs = Inputs(Path(folder))
        return run_ies([command, *inputs.arguments(case, changes), *words], progress, inputs.reword)


def _result(answer: Answer, folder: Path) -> Run:
    if answer.code == 0:
        return Run(folder)
    error = answer.error()

    # Only a command that wrote results prints them. The folder alone may still hold those of an earlier run.
    if isinstance(error, NoSolutionError) and answer.output:
        error.run = Run(folder)
    raise error
