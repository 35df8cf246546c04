"""The table by which a lab judges each channel of each recording."""

import math
from pathlib import Path
from typing import BinaryIO, NamedTuple

import numpy as np

from .._convert import Array
from .._fnirs import SEVERE
from .events import Listed
from .recording import Corrected
from .spreadsheet import Column, write_table

# A trial lasts this many seconds beyond its stimulus, as the response does.
AFTERWARDS = 10


class Verdict(NamedTuple):
    """A row of the report. `status` is "corrected", or says what happened instead."""

    file: str
    block: str
    channel: str
    status: str
    time_in_motion: float = math.nan
    variance_removed: float = math.nan
    motion_left: float = math.nan
    events: float = math.nan
    worst_severity: float = math.nan
    trials: float = math.nan
    trials_touched: float = math.nan
    trials_severe: float = math.nan


def trials_of(done: Corrected) -> Array:
    """Return a row with the start and the end of each trial that lies in the recording, or partly so."""
    seconds = done.block.seconds
    spans = [(s.onset, s.onset + np.fmax(s.duration, 0) + AFTERWARDS) for s in done.block.stimuli]
    return np.reshape([s for s in spans if s[0] <= seconds[-1] and s[1] >= seconds[0]], (-1, 2))


def touched(trials: Array, events: list[Listed]) -> int:
    starts, stops = np.reshape([(event.start, event.stop) for event in events], (-1, 2)).T
    return int(((starts <= trials[:, 1:]) & (stops >= trials[:, :1])).any(axis=1).sum())


def verdicts_of(file: str, done: Corrected) -> list[Verdict]:
    trials, verdicts = trials_of(done), []
    for k, (name, events) in enumerate(zip(done.block.names, done.by_channel)):
        place = file, done.block.path, name
        if k in done.others:
            verdicts.append(Verdict(*place, done.others[k]))
            continue
        worst = max((event.severity for event in events), default=0.0)
        severe = [event for event in events if event.severity >= SEVERE]
        counts = len(trials), touched(trials, events), touched(trials, severe)
        moving, removed, left = done.figures[k]
        verdicts.append(
            Verdict(*place, "corrected", moving, removed, left, len(events), worst, *counts)
        )
    return verdicts


def write_report(path: Path, verdicts: list[Verdict], file: BinaryIO) -> None:
    # As objects, counts stay whole beside an empty cell.
    cells = np.array(verdicts, dtype=object).reshape(-1, len(Verdict._fields)).T
    is_name = {"file", "channel", "status"}.__contains__
    write_table(path, [Column(n, own, is_name(n)) for n, own in zip(Verdict._fields, cells)], file)
