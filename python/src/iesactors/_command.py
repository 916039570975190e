"""Runs ``ies``, and sorts out what it says."""

import os
import re
import shutil
import signal
import subprocess
import sys
import tempfile
import warnings
from dataclasses import dataclass, field
from typing import Callable, Sequence

from ._errors import IesError, IesWarning, InputError, NoSolutionError
from ._progress import Progress, ProgressLine, Watcher

BAD_INPUT = 2
NO_SOLUTION = 3

PROGRESS = re.compile(r" *(\d+) %(?:  (.*))?")


@dataclass
class Answer:
    """How a command ended. News is whatever it said that is neither progress, a warning nor an error."""

    code: int = 0
    output: str = ""
    errors: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    news: list[str] = field(default_factory=list)

    def warn(self, stacklevel: int) -> None:
        for warning in self.warnings:
            warnings.warn(warning, IesWarning, stacklevel=stacklevel + 1)

    def error(self) -> IesError:
        lines = self.errors + self.news
        if self.code == NO_SOLUTION:
            return NoSolutionError("\n".join(lines or self.warnings))
        message = "\n".join(lines) or f"ies ended with exit code {self.code}, and gave no reason."
        return InputError(message) if self.code == BAD_INPUT else IesError(message)


def find_ies() -> str:
    named = os.environ.get("IES")
    found = shutil.which(named or "ies")
    if found is not None:
        return found
    if named:
        raise IesError(f"The variable IES names {named}, which is not a program. Point it at the ies command.")
    raise IesError("The ies command is not on the PATH. Install it, or name it in the variable IES.")


def run_ies(
    arguments: Sequence[str], progress: bool | Watcher | None = False, reword: Callable[[str], str] = str
) -> Answer:
    """Waits for the command. Each of its messages goes through ``reword``."""
    line = ProgressLine()
    if progress is None:
        progress = line.has_audience()
    watcher = progress if callable(progress) else line if progress else None
    answer = Answer()

    # With one pipe only, neither process can wait for the other to read.
    with tempfile.TemporaryFile("w+", encoding="utf-8") as output, _start(arguments, output.fileno()) as process:
        assert process.stderr is not None
        try:
            for text in process.stderr:
                _take(reword(text.rstrip()), answer, watcher)
        except BaseException:
            _stop(process)
            raise
        finally:
            line.clear()
        answer.code = process.wait()
        output.seek(0)
        answer.output = output.read()
    return answer


def _start(arguments: Sequence[str], output: int) -> "subprocess.Popen[str]":
    # In a session of its own, ies hears of Ctrl-C only from here. A second signal would end it at once.
    return subprocess.Popen(
        [find_ies(), *arguments],
        stdin=subprocess.DEVNULL,
        stdout=output,
        stderr=subprocess.PIPE,
        encoding="utf-8",
        errors="replace",
        start_new_session=True,
    )


def _take(text: str, answer: Answer, watcher: Watcher | None) -> None:
    if match := PROGRESS.fullmatch(text):
        if watcher is not None:
            watcher(Progress(int(match[1]) / 100, match[2] or ""))
    elif text.startswith("error: "):
        answer.errors.append(text.removeprefix("error: "))
    elif text.startswith("warning: "):
        answer.warnings.append(text.removeprefix("warning: "))
    elif text:
        answer.news.append(text)

        # The address of the live view, or word of a restart, is of use only while the study runs.
        if not answer.errors:
            print(text, file=sys.stderr)


def _stop(process: "subprocess.Popen[str]") -> None:
    """Lets ies end as after Ctrl-C, and passes on what it says then, such as how to resume."""
    try:
        # On Windows, the console has told it already.
        if sys.platform != "win32":
            process.send_signal(signal.SIGINT)
        assert process.stderr is not None
        for text in process.stderr:
            if not PROGRESS.fullmatch(text.rstrip()):
                print(text, end="", file=sys.stderr)
        process.wait()
    finally:
        process.kill()
