"""The results in a run folder."""

import difflib
import html
import json
import os
import re
from pathlib import Path, PurePosixPath
from typing import Any, Iterable

import pandas as pd

from ._command import run_ies
from ._errors import InputError

FORMAT = 1

TIME_COLUMNS = ("time", "start", "end")
INDEX_COLUMNS = ("time", "stage", "block", "scenario", "candidate")

# What a row is about, where a table has a row for each of several things in each period.
ELEMENT_COLUMNS = "asset bus node branch link pipe compressor regulator valve place reserve series".split()

# The apostrophe keeps a spreadsheet from running a name as a formula.
GUARD = re.compile(r"^'(?=[=+\-@])")


class Run:
    """A finished run. ``Run(folder)`` opens any, also one that ``ies`` wrote by itself."""

    def __init__(self, folder: str | os.PathLike[str]) -> None:
        self.folder = Path(folder).absolute()
        self.summary: dict[str, Any] = _read_json(self.folder / "summary.json")

        # A variant's folder lies inside its run's.
        self._prefix = "" if (self.folder / "run.json").exists() else self.folder.name + "/"
        self._record = _read_json((self.folder.parent if self._prefix else self.folder) / "run.json")

    def __fspath__(self) -> str:
        return str(self.folder)

    def __repr__(self) -> str:
        return f"Run({str(self.folder)!r})"

    def _repr_html_(self) -> str:
        """A notebook shows the report. The frame keeps its styles and scripts apart from the notebook's."""
        page = html.escape(self.report.read_text(encoding="utf-8"))
        return f'<iframe srcdoc="{page}" sandbox="allow-scripts" style="width:100%;height:48em;border:0"></iframe>'

    @property
    def report(self) -> Path:
        return self.folder / "report.html"

    @property
    def warnings(self) -> list[str]:
        return list(self.summary.get("warnings", []))

    @property
    def figures(self) -> pd.Series:
        """The summary's numbers, by paths such as ``power.unserved_mwh``. One that does not exist is NaN."""
        numbers = dict(_flatten(self.summary, ""))
        del numbers["format"]
        return pd.Series(numbers, dtype=float)

    @property
    def tables(self) -> list[str]:
        return sorted(self._files())

    @property
    def variants(self) -> dict[str, "Run"]:
        """The runs that this one sets side by side."""
        paths = map(PurePosixPath, [] if self._prefix else self._record["files"])
        names = [path.parts[0] for path in paths if path.parts[1:] == ("summary.json",)]
        return {name: Run(self.folder / name) for name in names}

    def table(self, name: str) -> pd.DataFrame:
        """A table, indexed by time, by stage and block, or by scenario. Names stay text, even ``007`` or ``NA``."""
        files = self._files()
        if name not in files:
            raise KeyError(f"There is no table '{name}'. {_suggest(name, files)}")
        path = self.folder / files[name]
        if not path.exists():
            raise InputError(f"{path}: This table of the run is missing. Restore it, or run the study again.")

        texts = self._text_columns(files[name])
        table = _read_csv(path, texts) if path.suffix == ".csv" else _read_parquet(path)
        for column in TIME_COLUMNS:
            if column in table and table[column].dtype.kind not in "fiM":
                table[column] = pd.to_datetime(table[column])

        # The columns of variants.csv have the user's own names.
        index = [column for column in INDEX_COLUMNS if column in table and name != "variants"]
        return table.set_index(index) if index else table

    def wide(self, table: str, column: str) -> pd.DataFrame:
        """One figure of a table, with a row for each period and a column for each asset, bus or other element."""
        long = self.table(table)
        if column not in long:
            raise KeyError(f"Table '{table}' has no column '{column}'. {_suggest(column, long.columns)}")
        elements = [name for name in long.columns if name in ELEMENT_COLUMNS and name != column]
        if not elements or long.index.names == [None]:
            raise KeyError(f"Table '{table}' has no rows for each period and element. Read it with table().")

        # An asset may have several rows in a period, as for its terminals. Their other labels tell them apart.
        others = [name for name in long.columns if long[name].dtype.kind == "O" and name not in (*elements, column)]
        keys = elements
        while others and long.set_index(keys, append=True).index.has_duplicates:
            keys.append(others.pop(0))
        by_element = long.set_index(keys, append=True)[column]
        return by_element.unstack(keys)[by_element.droplevel(long.index.names).index.unique()]

    def to_excel(self, path: str | os.PathLike[str] | None = None, overwrite: bool = False) -> Path:
        """Writes one workbook, by default beside the folder, and returns its path."""
        arguments = ["export", str(self.folder), "--xlsx"]
        arguments += [] if path is None else ["--out", os.path.abspath(path)]
        answer = run_ies(arguments + (["--overwrite"] if overwrite else []))
        answer.warn(stacklevel=2)
        if answer.code != 0:
            raise answer.error()
        return Path(answer.output.strip())

    def _files(self) -> dict[str, str]:
        """By table. Of one in both formats, the CSV needs no further package."""
        files: dict[str, str] = {}
        for file in sorted(self._record["files"]):
            path = PurePosixPath(file.removeprefix(self._prefix))
            if file.startswith(self._prefix) and len(path.parts) == 1 and path.suffix in (".csv", ".parquet"):
                files.setdefault(path.stem, path.name)
        return files

    def _text_columns(self, file: str) -> list[str]:
        """Folders of release 0.1.0 do not list them."""
        listed = self._record.get("text_columns") or {}
        return list(listed.get(self._prefix + file, [*ELEMENT_COLUMNS, "from", "to", "element"]))


def _read_json(path: Path) -> dict[str, Any]:
    try:
        content = json.loads(path.read_text(encoding="utf-8"))
    except (OSError, ValueError):
        raise InputError(f"{path}: This cannot be read. Name a folder that a finished run wrote.") from None
    if not isinstance(content, dict) or content.get("format") != FORMAT:
        raise InputError(f"{path}: This is not a file that this release can read. Install a newer one.")
    return content


def _read_csv(path: Path, texts: list[str]) -> pd.DataFrame:
    table = pd.read_csv(
        path, dtype=dict.fromkeys(texts, object), keep_default_na=False, na_values=[""], float_precision="round_trip"
    )
    table.columns = [GUARD.sub("", name) for name in table.columns]
    for column in table.columns:
        if table[column].dtype.kind == "O":
            guarded = [text for text in table[column].dropna().unique() if GUARD.match(text)]
            if guarded:
                table[column] = table[column].replace({text: text[1:] for text in guarded})
    return table


def _read_parquet(path: Path) -> pd.DataFrame:
    try:
        return pd.read_parquet(path)
    except ImportError:
        raise ImportError(f"{path} is in Parquet. Install pyarrow, or run the study again in CSV.") from None


def _flatten(section: dict[str, Any], prefix: str) -> Iterable[tuple[str, float | None]]:
    for key, value in section.items():
        if isinstance(value, dict):
            yield from _flatten(value, f"{prefix}{key}.")
        elif not isinstance(value, (str, list)):
            yield prefix + key, value


def _suggest(name: str, known: Iterable[str]) -> str:
    known = list(known)
    near = difflib.get_close_matches(name, known, n=1)
    return f"Did you mean '{near[0]}'?" if near else f"Choose from: {', '.join(known)}."
