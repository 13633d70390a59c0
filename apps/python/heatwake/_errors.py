"""Exceptions and warnings."""

import sys
import warnings
from collections.abc import Iterable
from types import FrameType

from ._native import InputError

__all__ = ["HeatwakeWarning", "InputError", "MissingInputError", "warn"]


class HeatwakeWarning(UserWarning):
    """A doubt about a recording or a result. A result also keeps its own."""


class MissingInputError(InputError, FileNotFoundError):
    """A recording that is not there."""


def warn(sentences: Iterable[str]) -> None:
    """Warn at the line from which the package was called."""
    level = 1
    frame: FrameType | None = sys._getframe()
    while frame is not None and frame.f_globals.get("__package__") == __package__:
        level, frame = level + 1, frame.f_back
    for sentence in sentences:
        warnings.warn(sentence, HeatwakeWarning, stacklevel=level)
