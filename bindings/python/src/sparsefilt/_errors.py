"""The package's error and warning."""

import sys
import warnings
from types import FrameType


class SparseFiltError(ValueError):
    """Input that the library cannot take. The message gives the cause.

    Attributes
    ----------
    kind : str
        The name of the C status, such as ``"too_short"`` or ``"bad_data"``.
    """

    def __init__(self, message: str, kind: str = "invalid_argument") -> None:
        super().__init__(message)
        self.kind = kind


class SparseFiltWarning(UserWarning):
    """A reason why a result may not be the answer that was wanted.

    Attributes
    ----------
    kind : str
        ``"dead_channel"``, ``"not_converged"``, ``"axis"``, or the kind of a `Doubt`.
    """

    def __init__(self, message: str, kind: str = "") -> None:
        super().__init__(message)
        self.kind = kind


def warn(message: str, kind: str) -> None:
    """Warn at the line that called into this package."""
    frame: FrameType | None = sys._getframe()
    level = 1
    while frame and frame.f_globals.get("__name__", "").startswith("sparsefilt."):
        frame, level = frame.f_back, level + 1
    warnings.warn(SparseFiltWarning(message, kind), stacklevel=level)
