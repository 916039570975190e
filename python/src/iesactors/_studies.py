"""The studies. Each is one call of ``ies``."""

import datetime
import os
import secrets
import tempfile
from pathlib import Path
from typing import Any, Mapping, Sequence

from ._command import Answer, run_ies
from ._errors import InputError, NoSolutionError
from ._inputs import Inputs, duration
from ._progress import Watcher
from ._run import Run

Folder = str | os.PathLike[str]
Case = str | os.PathLike[str] | Mapping[str, Any]
Changes = Mapping[str, Any] | None
Option = bool | int | float | str | os.PathLike[str] | datetime.timedelta | Sequence[str] | None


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
    answer = run_ies(["resume", os.path.abspath(folder), *_flags(options)], progress)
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
    answer = _call(command, case, changes, ["--out", os.path.abspath(out), *_flags(options)], progress)
    answer.warn(stacklevel=3)
    return _result(answer, Path(out))


def _call(command: str, case: Case, changes: Changes, flags: list[str], progress: bool | Watcher | None) -> Answer:
    with tempfile.TemporaryDirectory(prefix="iesactors-") as folder:
        inputs = Inputs(Path(folder))
        if isinstance(case, Mapping):
            arguments = [inputs.case(case), *inputs.assignments(changes or {}, paths_from=Path.cwd())]
        else:
            # A name that starts with a dash would be taken for an option.
            path = os.fspath(case)
            path = os.path.join(os.curdir, path) if path.startswith("-") else path
            arguments = [path, *inputs.assignments(changes or {}, paths_from=None)]
        return run_ies([command, *arguments, *flags], progress, inputs.reword)


def _result(answer: Answer, folder: Path) -> Run:
    if answer.code == 0:
        return Run(folder)
    error = answer.error()

    # Only a command that wrote results prints them. The folder alone may still hold those of an earlier run.
    if isinstance(error, NoSolutionError) and answer.output:
        error.run = Run(folder)
    raise error


def _flags(options: Mapping[str, Option]) -> list[str]:
    flags = []
    for name, value in options.items():
        flag = "--" + name.replace("_", "-")
        if value is True:
            flags.append(flag)
        elif isinstance(value, datetime.timedelta):
            flags += [flag, duration(value)]
        elif isinstance(value, os.PathLike):
            flags += [flag, os.fspath(value)]
        elif isinstance(value, (list, tuple)):
            flags += [word for item in value for word in (flag, item)]
        elif value is not None and value is not False:
            flags += [flag, str(value)]
    return flags
