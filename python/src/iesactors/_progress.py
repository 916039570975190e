"""Tells of a study under way."""

import sys
from typing import Callable, NamedTuple


class Progress(NamedTuple):
    """How far a study has come, from 0 to 1, and what it is doing."""

    done: float
    status: str


Watcher = Callable[[Progress], None]


class ProgressLine:
    """One line on standard error, which each report overwrites."""

    BAR = 16

    def __init__(self) -> None:
        self._width = 0

    @staticmethod
    def has_audience() -> bool:
        """A terminal and a notebook overwrite a line. A log would keep them all."""
        return "ipykernel" in sys.modules or (sys.stderr is not None and sys.stderr.isatty())

    def __call__(self, progress: Progress) -> None:
        bar = "#" * int(progress.done * self.BAR)
        line = f"[{bar:<{self.BAR}}] {100 * progress.done:3.0f} %  {progress.status}"
        print("\r" + line.ljust(self._width), end="", file=sys.stderr, flush=True)
        self._width = len(line)

    def clear(self) -> None:
        if self._width > 0:
            print("\r" + " " * self._width + "\r", end="", file=sys.stderr, flush=True)
            self._width = 0
