"""The errors and warnings of ``ies``, as Python's."""

from __future__ import annotations

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from ._run import Run


class IesError(Exception):
    """A study has no result. The message is the one that ``ies`` printed."""


class InputError(IesError, ValueError):
    """The case, a data file or an option is wrong. The message says where, and how to mend it."""


class NoSolutionError(IesError):
    """The case is infeasible, or a flow diverges. One that only falls short still has results, in ``run``."""

    run: Run | None = None


class IesWarning(UserWarning):
    """Something about a case or its results that should be looked at."""
