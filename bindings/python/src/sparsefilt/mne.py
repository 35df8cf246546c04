"""Motion correction for fNIRS recordings in MNE-Python."""

from typing import TYPE_CHECKING

import numpy as np

from ._errors import SparseFiltError, warn
from ._event import Event
from ._fnirs import SEVERE, correct_channels, describe_left

if TYPE_CHECKING:
    from mne.io import BaseRaw

__all__ = ["correct_motion"]

_INTENSITY = "fnirs_cw_amplitude"
_CORRECTED = (_INTENSITY, "fnirs_od", "hbo", "hbr")


def correct_motion(
    raw: "BaseRaw",
    annotate: bool = False,
    *,
    min_severity: float = SEVERE,
    min_share: float = 0.2,
    verbose: bool | str | int | None = None,
) -> "BaseRaw":
    """Correct an fNIRS recording for motion. Use it where you would use MNE's TDDR.

    Parameters
    ----------
    raw : mne.io.Raw
        Optical density, haemoglobin, or intensity, which is corrected as its logarithm. Channels
        of other types and those in ``raw.info["bads"]`` are neither used nor changed.
    annotate : bool
        Mark as ``BAD_motion`` the times at which much is left of a movement, with the channels
        concerned. By default MNE then drops every epoch that overlaps a mark.
    min_severity : float
        Only events of at least this `Event.severity` count for a mark.
    min_share : float
        A mark needs such an event in at least this share of the corrected channels at once. With 0
        for both, every event is marked.
    verbose : bool, str, int or None
        The level of MNE's log during the call.

    Returns
    -------
    mne.io.Raw
        A corrected copy. A channel that cannot be corrected stays as it was, with a warning.
    """
    try:
        import mne
    except ImportError as problem:
        raise ImportError("sparsefilt.mne needs MNE-Python: pip install mne") from problem
    if not isinstance(raw, mne.io.BaseRaw):
        raise TypeError(
            f"raw must be an MNE Raw, not {type(raw).__name__}. For an array, use "
            "sparsefilt.correct_motion"
        )
    if not (min_severity >= 0 and 0 <= min_share <= 1):
        raise SparseFiltError(
            f"min_severity is {min_severity} and min_share is {min_share}, but the first must be "
            "at least 0, and the second from 0 to 1"
        )
    types = np.array(raw.get_channel_types())
    picks = np.flatnonzero(np.isin(types, _CORRECTED) & ~np.isin(raw.ch_names, raw.info["bads"]))
    if not picks.size:
        raise SparseFiltError(
            "raw has no fNIRS intensity, optical density or haemoglobin that is not marked as bad"
        )
    names = [raw.ch_names[j] for j in picks]
    with mne.use_log_level(verbose):
        raw = raw.copy().load_data()
        done = correct_channels(
            raw.get_data(picks).T, types[picks] == _INTENSITY, raw.info["sfreq"]
        )
        raw[picks, :] = done.values.T
    for message in describe_left({names[j]: reason for j, reason in done.left.items()}):
        warn(message, "dead_channel")
    for doubt in done.doubts:
        warn(doubt.message, doubt.kind)
    severe = [event for event in done.events if annotate and event.severity >= min_severity]
    if marks := _crowded(severe, min_share * (len(names) - len(done.left))):
        starts, stops, channels = zip(*marks)
        rate = raw.info["sfreq"]
        raw.annotations.append(
            raw.first_time + np.array(starts) / rate,
            np.subtract(stops, starts) / rate,
            "BAD_motion",
            ch_names=[[names[j] for j in sorted(moved)] for moved in channels],
        )
    return raw


def _crowded(events: list[Event], least: float) -> list[tuple[int, int, set[int]]]:
    """Return the start, stop and channels of each stretch with at `least` so many events at once."""
    channels, starts, stops = np.array([event[:3] for event in events], int).reshape(-1, 3).T
    size = stops.max(initial=0) + 1
    at_once = np.cumsum(np.bincount(starts, minlength=size) - np.bincount(stops, minlength=size))
    # A share such as 0.1 of 30 is rounded to just over 3.
    edges = np.flatnonzero(np.diff(at_once >= max(round(least, 9), 1), prepend=False))
    return [
        (start, stop, set(channels[(starts < stop) & (stops > start)]))
        for start, stop in edges.reshape(-1, 2)
    ]
