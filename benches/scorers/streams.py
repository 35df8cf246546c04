"""Streams against the whole record's answer, and against labels."""

from functools import partial
from pathlib import Path

import numpy as np
from scipy import stats
from timing import Array

import sparsefilt

from . import events, motion
from .recordings import read_fnirs
from .tables import Row, Table, high, low

RECORDINGS = {
    "the papers' three": ("nirs_shift", "nirs_blinks", "biosensor"),
    "four restless ones": ("nirs_head_shaking", "well_log", "eeg_blinks", "fnirs_18ch"),
}
# Of a recording with several channels, one is taken.
LONGEST, CHANNEL = 4000, 3
CUTOFFS, ORDERS = (0.008, 0.02, 0.05, 0.08), (1, 2)
STEP_LAG = 200


def streamed(method: str, y: Array, **options: object) -> list[sparsefilt.Result]:
    with sparsefilt.Stream(method, y.size // len(y), **options) as stream:
        return [stream.push(y), stream.finish()]


def joined(parts: list[sparsefilt.Result], component: str) -> Array:
    return np.concatenate([getattr(part, component) for part in parts])


def departures(method: str, y: Array, cutoff: float, order: int) -> tuple[float, float]:
    """Return the error of `denoised` and the largest jump in that of `corrected`, over the residual."""
    whole = getattr(sparsefilt, method)(y, cutoff=cutoff, order=order, events=False)
    parts = streamed(method, y, cutoff=cutoff, order=order, lambda_=whole.lambda_)
    error = np.linalg.norm(joined(parts, "denoised") - whole.denoised)
    jump = np.abs(np.diff(joined(parts, "corrected") - whole.corrected)).max()
    return float(error / np.linalg.norm(whole.residual)), jump / np.sqrt(np.mean(whole.residual**2))


def against_whole(folder: Path) -> Table:
    rows: list[Row] = []
    for title, names in RECORDINGS.items():
        signals = [np.loadtxt(path) for name in names for path in folder.glob(f"{name}.txt")]
        signals = [y[:LONGEST] if y.ndim == 1 else y[:LONGEST, CHANNEL] for y in signals]
        cases = [(y, fc, order) for y in signals for fc in CUTOFFS for order in ORDERS]
        for method in ("lpftvd", "lpfcsd", "tara") if cases else ():
            error, jump = np.max([departures(method, *case) for case in cases], axis=0)
            rows.append([f"`{method}`, {title}", low(f"{100 * error:.1f}%"), low(f"{jump:.2f}")])
    return Table(["Stream", "Error of `denoised`", "Largest jump in `corrected`"], rows)


def live_steps(y: Array, wanted: events.Labelled) -> list[tuple[int, int]]:
    limits = {"min_size": wanted.least, "min_length": wanted.min_length}
    found = [e for part in streamed("find_steps", y, lag=STEP_LAG, **limits) for e in part.events]
    return [(e.start, e.stop - 1) for e in found if e.kind == "step"]


def labelled(folder: Path, is_quick: bool) -> Table:
    rows: list[Row] = []
    for wanted, records in events.labelled_sets(folder):
        if wanted.kind == "step" and (wanted == events.SETS["bleaching"] or not is_quick):
            detectors = live_steps, partial(events.ours, "find_steps")
            live, whole = (events.score(detect, records, wanted).f1 for detect in detectors)
            rows.append([wanted.title, high(f"{live:.2f}"), f"{live - whole:+.2f}"])
    return Table(["Recordings", "F1 of the stream", "Less that of the whole record"], rows)


def live_motion(y: Array, rate: float) -> Array:
    return joined(streamed("correct_motion", y, sample_rate=rate), "corrected")


def recovered(paths: list[Path]) -> Table:
    figures = []
    for recording in map(read_fnirs, paths):
        error, kept = motion.recovery(recording, live_motion)
        figures.append([error / motion.recovery(recording, motion.tddr)[0], kept])
    rows: list[Row] = []
    if figures:
        errors, shares = np.transpose(figures)
        cells = low(f"{stats.gmean(errors):.2f}"), low(f"{errors.max():.2f}")
        rows.append([f"All {len(paths)}", *cells, high(f"{100 * shares.mean():.1f}%")])
    return Table(["Recordings", "Error of the stream", "At worst", "Kept"], rows)
