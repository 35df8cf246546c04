"""The events that the papers' methods list, and the corners of trend filtering."""

from collections.abc import Callable, Iterable
from functools import partial
from pathlib import Path

import numpy as np
from timing import Array

import sparsefilt
from sparsefilt import Event

from . import added_steps, events
from .tables import Row, Table, high, low

METHODS = ("lpftvd", "tara", "patv", "tvd")
N, SIGNALS, MARGIN = 2000, 40, 3
T = np.arange(N)
# Each turns white noise into a background.
BACKGROUNDS: dict[str, Callable[[Array], Array]] = {
    "White": lambda z: z,
    "Correlated at 0.7": lambda z: np.convolve(z, 0.7 ** T[:60])[:N],
    "Smoothed over 5 samples": lambda z: np.convolve(z, np.ones(5) / 3)[:N],
    "White on a random walk": lambda z: z + 0.3 * np.cumsum(z[::-1]),
}
# A signal, and the size of each of its changes by its place.
Case = tuple[Array, dict[int, float]]


def labelled(folder: Path) -> Table:
    rows: list[Row] = []
    for wanted, records in events.labelled_sets(folder):
        scores = (events.score(partial(events.ours, own), records, wanted) for own in METHODS)
        if wanted.kind == "step":
            rows.append([wanted.title, *(high(f"{own.f1:.2f}") for own in scores)])
    return Table(["F1", *(f"`{own}`" for own in METHODS)], rows)


def tally(listed: Iterable[list[Event]], cases: list[Case], margin: int) -> tuple[int, int, float]:
    """Return the changes found, the others listed, and the share found within two errors."""
    is_covered, count = [], 0
    for own, (_, sizes) in zip(listed, cases):
        count += len(own)
        for place, size in sizes.items():
            near = [e for e in own if e.start - margin <= place < e.stop + margin]
            is_covered += [abs(e.size - size) <= 2 * e.error for e in near[:1]]
    return len(is_covered), count - len(is_covered), float(np.mean(is_covered))


def steps_by(method: str, cases: list[Case]) -> Iterable[list[Event]]:
    solve = getattr(sparsefilt, method)
    return ([e for e in solve(y).events if e.kind == "step"] for y, _ in cases)


def on_real_backgrounds(folder: Path) -> Table:
    cases = list(added_steps.stepped(folder))
    rows: list[Row] = []
    for method in METHODS if cases else ():
        found, _, covered = tally(steps_by(method, cases), cases, MARGIN)
        rows.append([f"`{method}`", high(f"{found} of {3 * len(cases)}"), f"{covered:.0%}"])
    return Table(["Method", "Added steps found", "True size within two errors"], rows)


def draw(seed: int, background: str, degree: int) -> Case:
    """Four steps of 5 to 10 times the noise, or four corners that rise as far in 50 samples."""
    random = np.random.default_rng(seed)
    y = BACKGROUNDS[background](random.normal(size=N))
    places = np.arange(1, 5) * N // 5 + random.integers(-80, 80, 4)
    sizes = random.choice([-1, 1], 4) * random.uniform(5, 10, 4) / 50**degree
    for place, size in zip(places, sizes):
        y[place:] += size * T[: N - place] ** degree
    return y, dict(zip(places.tolist(), sizes))


def generated() -> Table:
    rows: list[Row] = []
    for name in BACKGROUNDS:
        stepped, bent = ([draw(seed, name, k) for seed in range(SIGNALS)] for k in (0, 1))
        tallies = [tally(steps_by(method, stepped), stepped, MARGIN) for method in METHODS]
        tallies.append(tally((sparsefilt.trend_filter(y).corners for y, _ in bent), bent, 30))
        cells = (
            f"{others}, {4 * SIGNALS - found}, {share:.0%}" for found, others, share in tallies
        )
        rows.append([name, *map(low, cells)])
    heads = ["False, missed, and within two errors", *(f"`{own}`" for own in METHODS), "Corners"]
    return Table(heads, rows)
