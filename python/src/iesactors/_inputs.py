"""Turns Python's values into the files and arguments that ``ies`` reads."""

import datetime
import json
import math
import numbers
import os
import re
from pathlib import Path
from typing import Any, Iterator, Mapping, Sequence

import pandas as pd

from ._errors import InputError

Case = str | os.PathLike[str] | Mapping[str, Any]
Changes = Mapping[str, Any] | None
Option = bool | int | float | str | os.PathLike[str] | datetime.timedelta | Sequence[str] | None
Place = tuple[str | int, ...]

# These keys name files, which ies looks for beside the case.
PATH_KEYS = ("file", "files", "fmu", "nomination")


class Inputs:
    """The files of one call, in a folder that the caller removes, and what each of their lines stands for."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self._places: dict[str, str] = {}
        self._lines: list[Place] = []

    def arguments(self, case: Case, changes: Changes) -> list[str]:
        """The case and its changes, as a command takes them."""
        if isinstance(case, Mapping):
            return [self._case(case), *self._assignments(changes or {}, paths_from=Path.cwd())]

        # A name that starts with a dash would be taken for an option.
        path = os.fspath(case)
        path = os.path.join(os.curdir, path) if path.startswith("-") else path
        return [path, *self._assignments(changes or {}, paths_from=None)]

    def _case(self, case: Mapping[str, Any]) -> str:
        """Writes a case with one key or item a line, and returns its path. Its files count from the working folder."""
        plain = self._plain({"format": 1, **case}, ("case",), paths_from=Path.cwd())
        lines = list(_lines(plain, ("case",), lead=""))
        self._lines = [place for place, _ in lines]
        path = self._folder / "case.yaml"
        path.write_text("".join(text + "\n" for _, text in lines), encoding="utf-8")
        return str(path)

    def _assignments(self, changes: Mapping[str, Any], paths_from: Path | None) -> list[str]:
        """The arguments for ``--set``. None removes a key."""
        arguments = []
        for path, value in changes.items():
            plain = self._plain(value, ("set", path), paths_from)
            if paths_from is not None and path.rpartition(".")[2] in PATH_KEYS:
                plain = _anchored(plain, paths_from)
            arguments += ["--set", f"{path}={'' if plain is None else _scalar(plain)}"]
        return arguments

    def reword(self, message: str) -> str:
        """Names the key of the dict, or the series, in place of a file that the caller never saw."""

        def place(match: re.Match[str]) -> str:
            name, line = match["name"], match["line"]
            if name == "case.yaml":
                return _describe(self._lines[int(line) - 1]) if line else "the case"
            row = f", row {int(line) - 1}" if line and int(line) > 1 else ""
            return f"the data of {self._places.get(name, name)}{row}"

        folder = re.escape(str(self._folder) + os.sep)
        return re.sub(folder + r"(?P<name>case\.yaml|data-\d+\.csv)(?::(?P<line>\d+))?", place, message)

    def _plain(self, value: Any, place: Place, paths_from: Path | None) -> Any:
        """The same as dicts, lists and scalars. Data from pandas goes to files."""
        if isinstance(value, pd.Series):
            value = {"values": value}
        if isinstance(value, pd.DataFrame):
            return {"file": self._write(value.rename_axis("name"), place)}
        if isinstance(value, Mapping):
            return self._plain_mapping(value, place, paths_from)
        if isinstance(value, (list, tuple, range, pd.Index)) or getattr(value, "ndim", 0) > 0:
            return [self._plain(item, (*place, i), paths_from) for i, item in enumerate(value)]
        return _plain_scalar(value, place)

    def _plain_mapping(self, mapping: Mapping[Any, Any], place: Place, paths_from: Path | None) -> dict[str, Any]:
        plain: dict[str, Any] = {}
        for key, value in mapping.items():
            if key == "values" and isinstance(value, pd.Series):
                plain.update(self._series(value, place))
            elif key in PATH_KEYS and paths_from is not None and place[-1] not in ("where", "parameters"):
                plain[key] = _anchored(self._plain(value, (*place, key), paths_from), paths_from)
            else:
                plain[str(key)] = self._plain(value, (*place, key), paths_from)
        return plain

    def _series(self, series: pd.Series, place: Place) -> dict[str, Any]:
        index = series.index
        if isinstance(index, pd.PeriodIndex):
            index = index.to_timestamp()
        if isinstance(index, pd.DatetimeIndex):
            stamps = pd.Index([stamp.isoformat() for stamp in index], name="time")
            table = pd.DataFrame({"value": series.to_numpy()}, index=stamps)
            return {"file": self._write(table, place), "time": "time", "column": "value"}

        # Stamps that were never parsed would otherwise be dropped, and the values put at the run's first steps.
        if not pd.api.types.is_integer_dtype(index.dtype):
            raise InputError(
                f"{_describe(place)}: The index of a series must hold times or step numbers. "
                "Convert it with pandas.to_datetime, or give the values alone with .to_numpy()."
            )
        return {"values": self._plain(series.to_numpy(), (*place, "values"), paths_from=None)}

    def _write(self, table: pd.DataFrame, place: Place) -> str:
        name = f"data-{len(self._places) + 1}.csv"
        self._places[name] = _describe(place)
        table.to_csv(self._folder / name, encoding="utf-8")
        return str(self._folder / name)


def flags(options: Mapping[str, Option]) -> list[str]:
    """Keywords as the options of a command."""
    words = []
    for name, value in options.items():
        flag = "--" + name.replace("_", "-")
        if value is True:
            words.append(flag)
        elif isinstance(value, datetime.timedelta):
            words += [flag, _duration(value)]
        elif isinstance(value, os.PathLike):
            words += [flag, os.fspath(value)]
        elif isinstance(value, (list, tuple)):
            words += [word for item in value for word in (flag, item)]
        elif value is not None and value is not False:
            words += [flag, str(value)]
    return words


def _plain_scalar(value: Any, place: Place) -> Any:
    if value is None or isinstance(value, (str, bool)):
        return value
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    if isinstance(value, datetime.date):
        return value.isoformat()
    if isinstance(value, datetime.timedelta):
        return _duration(value)
    if isinstance(value, numbers.Integral):
        return int(value)
    if isinstance(value, numbers.Real):
        if not math.isfinite(value):
            raise InputError(f"{_describe(place)}: {value} is not a number that a case can hold. Give a finite one.")
        return float(value)
    if pd.api.types.is_bool(value):
        return bool(value)
    raise InputError(
        f"{_describe(place)}: A case cannot hold a {type(value).__name__}. "
        "Give a number, text such as '10 MW', a list, a dict, or a pandas Series or DataFrame."
    )


def _duration(span: datetime.timedelta) -> str:
    return f"{span.total_seconds():.15g} s"


def _anchored(path: Any, folder: Path) -> Any:
    if isinstance(path, list):
        return [_anchored(item, folder) for item in path]
    return str(folder / path) if isinstance(path, str) else path


def _scalar(value: Any) -> str:
    """JSON is also YAML."""
    return json.dumps(value, ensure_ascii=False)


def _lines(value: Any, place: Place, lead: str, end: str = "") -> Iterator[tuple[Place, str]]:
    if isinstance(value, dict):
        brackets = "{}"
        items = [(key, f"{_scalar(key)}: ", item) for key, item in value.items()]
    elif isinstance(value, list):
        brackets = "[]"
        items = [(i, "", item) for i, item in enumerate(value)]
    else:
        yield place, lead + _scalar(value) + end
        return

    yield place, lead + brackets[0]
    for key, item_lead, item in items:
        yield from _lines(item, (*place, key), " " + item_lead, end=",")
    yield place, brackets[1] + end


def _describe(place: Place) -> str:
    return str(place[0]) + "".join(f"[{key!r}]" for key in place[1:])
