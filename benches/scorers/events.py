"""The methods that list events against labels, and against themselves on a changed recording."""

from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import NamedTuple, TypeAlias

import numpy as np
from timing import Array

import sparsefilt

from .recordings import with_references
from .tables import Row, Table, high, low


class Labelled(NamedTuple):
    """A set, the kind of its events, how many samples they may be off, and what its field knows."""

    title: str
    kind: str
    margin: int
    least: float = 0
    min_length: int | None = None

    @property
    def method(self) -> str:
        return "find_steps" if self.kind == "step" else "decompose"


# It gives the first and last sample of each event of the wanted kind and size.
Detector: TypeAlias = Callable[[Array, Labelled], list[tuple[int, int]]]


SETS = {
    "heartbeats": Labelled("Heartbeats", "pulse", 0),
    "flares": Labelled("Stellar flares", "pulse", 0),
    "copy_number": Labelled("Copy number", "step", 2),
    "gnss": Labelled("Daily GNSS positions", "step", 7),
    "bleaching": Labelled("Photobleaching, steps of 100 or more", "step", 2, 100),
    "ion_channel": Labelled("An ion channel", "step", 1, min_length=1),
}
SERIES = ("nirs_shift", "nirs_blinks", "nirs_head_shaking", "well_log", "biosensor")
ONE_CHANNEL_OF = ("hitachi", "homer_neuro04", "homer_tap1", "hrfunc2", "ucl_nts", "homer_test")
# Cropping may change this many samples at an end, and rightly.
END = 30


def ours(method: str, y: Array, wanted: Labelled) -> list[tuple[int, int]]:
    if method == "find_steps":
        r = sparsefilt.find_steps(y, min_size=wanted.least, min_length=wanted.min_length)
    else:
        r = getattr(sparsefilt, method)(y)
    events = [e for e in r.events if e.kind == wanted.kind and abs(e.size) >= wanted.least]
    return [(e.start, e.stop - 1) for e in events]


def match(spans: list[tuple[int, int]], labels: Array, margin: int) -> tuple[int, int]:
    """Return the required labels that were found, and the events that fit no label."""
    spare, found = list(spans), 0
    # The required labels choose first, and an event serves only one.
    for first, last, is_required in labels[np.argsort(-labels[:, 2], kind="stable")]:
        distances = [max(0, start - last, first - end) for start, end in spare]
        if distances and min(distances) <= margin:
            del spare[int(np.argmin(distances))]
            found += int(is_required)
    return found, len(spare)


class Score(NamedTuple):
    found: int
    required: int
    others: int

    @property
    def f1(self) -> float:
        return 2 * self.found / (self.found + self.required + self.others)


def score(detect: Detector, records: list[tuple[Array, Array]], wanted: Labelled) -> Score:
    counts = [match(detect(y, wanted), labels, wanted.margin) for y, labels in records]
    found, others = np.sum(counts, axis=0)
    return Score(found, sum(labels[:, 2].sum() for _, labels in records), others)


def labelled_sets(folder: Path) -> Iterator[tuple[Labelled, list[tuple[Array, Array]]]]:
    for name, wanted in SETS.items():
        if records := with_references(folder / f"labelled/{name}.npz", "labels"):
            yield wanted, records


def labelled(folder: Path) -> Table:
    rows: list[Row] = []
    for wanted, records in labelled_sets(folder):
        own = score(partial(ours, wanted.method), records, wanted)
        counts = [str(wanted.margin), f"{own.found} of {own.required}", str(own.others)]
        rows.append([wanted.title, f"`{wanted.method}`", *counts, high(f"{own.f1:.2f}")])
    heads = ["Recordings", "Method", "Margin, in samples", "Found", "Others listed", "F1"]
    return Table(heads, rows)


def plain_recordings(folder: Path) -> list[Array]:
    def text(name: str) -> list[Array]:
        return [np.loadtxt(path) for path in folder.glob(f"{name}.txt")]

    signals = [y for name in SERIES for y in text(name)] + [
        y[1000:7000] for y in text("eeg_blinks")
    ]
    signals += [y for light in text("fnirs_18ch") for y in -np.log(light[:4000, 1::3].T)]
    for path in (path for name in ONE_CHANNEL_OF for path in folder.glob(f"fnirs/{name}.npz")):
        light = np.load(path)["intensity"][:4000].astype(float)
        signals.append(-np.log(light[:, light.shape[1] // 3]))
    return signals


def movements(correct: Callable[[Array], Array], y: Array) -> list[float]:
    """Return how far each of the changes moves the corrected signal, over the signal's deviation."""
    before, usual = correct(y), np.median(np.abs(np.diff(y)))
    noise = 0.01 * usual * np.random.default_rng(0).standard_normal(len(y))
    moves = [
        correct(7 - 1000 * y) / -1000 - before,
        correct(y[3:]) - before[3:],
        correct(y[:-7]) - before[:-7],
        correct(y + noise) - before,
    ]
    return [move[END:-END].std() / y.std() for move in moves]


def steadiness(folder: Path) -> Table:
    rows: list[Row] = [
        ["Another unit, sign and offset"],
        ["3 samples fewer at the start"],
        ["7 samples fewer at the end"],
        ["More noise, of 1% of the usual change between samples"],
    ]
    signals = plain_recordings(folder)
    for name in ("decompose", "lpftvd", "tara"):
        with sparsefilt.Solver(name) as solver:
            moved = [movements(lambda y: solver(y).corrected, y) for y in signals]
        for row, own in zip(rows, np.transpose(moved)):
            row.append(low(f"{own.mean():.2f}, {own.max():.2f}"))
    heads = [
        "Change",
        "`decompose`: mean, and worst",
        "`lpftvd` with no `Cutoff`",
        "`tara` likewise",
    ]
    return Table(heads, rows if signals else [])
