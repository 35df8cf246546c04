"""Motion correction of channels as a recording holds them: some are intensity, and some are dead."""

import warnings
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ._convert import Array
from ._errors import SparseFiltError, SparseFiltWarning
from ._event import Event
from ._methods import correct_motion
from ._progress import Progress
from ._reader import OF_MOTION
from ._result import Doubt

# An event is severe from this severity.
SEVERE = 4.0


class Correction(NamedTuple):
    """The channels after correction. A channel in `left` is as it was, for the reason given."""

    values: Array
    events: list[Event]
    left: dict[int, str]
    doubts: list[Doubt]
    # A row for each channel, of the figures that OF_MOTION names. It is NaN if the channel is left.
    figures: Array


def as_density(values: Array, is_intensity: NDArray[np.bool_]) -> Array:
    """Return a copy with each intensity I as -log I, which is missing where I is not positive."""
    density, light = values.copy(), values[:, is_intensity]
    density[:, is_intensity] = -np.log(np.where(light > 0, light, np.nan))
    return density


def correct_channels(
    values: Array, is_intensity: NDArray[np.bool_], fs: float, progress: Progress = True
) -> Correction:
    """Correct the columns of `values`. A sample that cannot be corrected keeps its value."""
    density = as_density(values, is_intensity)
    is_dark = is_intensity & ((values <= 0).sum(axis=0) > (values > 0).sum(axis=0))
    left = {int(j): "most of its intensity is zero or negative" for j in np.flatnonzero(is_dark)}
    if is_dark.all():
        raise SparseFiltError("no channel can be corrected: the intensity is not positive")
    density[:, is_dark] = np.nan
    with warnings.catch_warnings():
        # These count channels by position and call them NaN. The callers know their names.
        warnings.simplefilter("ignore", SparseFiltWarning)
        result = correct_motion(density, fs, axis=0, progress=progress)
    left = {j: message for j, message in enumerate(result.message) if message} | left
    if len(left) == len(is_intensity):
        raise SparseFiltError(f"no channel can be corrected: {left[0]}", "bad_data")
    artifact = result.steps + result.pulses
    artifact[~np.isfinite(artifact) | ~np.isfinite(density)] = 0
    corrected = values - artifact
    with np.errstate(over="ignore"):
        corrected[:, is_intensity] = values[:, is_intensity] * np.exp(artifact[:, is_intensity])
    is_lost = np.isfinite(density) & (np.isinf(corrected) | is_intensity & (corrected == 0))
    for j in np.flatnonzero(is_lost.any(axis=0)):
        corrected[:, j], left[int(j)] = values[:, j], "its intensity has impossible jumps"
    events = [event for event in result.events if event.channel not in left]
    doubts = {doubt.kind: doubt for own in result.warnings for doubt in own}
    figures = np.column_stack([getattr(result, name) for name in OF_MOTION])
    figures[list(left)] = np.nan
    return Correction(corrected, events, left, list(doubts.values()), figures)


def some_of(names: list[str], most: int = 6) -> str:
    """Return the first few names, for a message."""
    more = f" and {len(names) - most} more" if len(names) > most else ""
    return ", ".join(names[:most]) + more


def describe_left(left: dict[str, str]) -> list[str]:
    """Return a sentence for each reason why channels, given by name, were not corrected."""
    alike: dict[str, list[str]] = {}
    for name, reason in left.items():
        alike.setdefault(reason, []).append(name)
    return [f"left {some_of(names)} uncorrected: {reason}" for reason, names in alike.items()]
