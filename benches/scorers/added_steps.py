"""Steps of known size that are added to real recordings. No constant was chosen by them."""

from collections import Counter
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from timing import Array

import sparsefilt

from .tables import Row, Table, high

RECORDINGS = ("corti_tap", "mich_1", "mich_2", "mich_3", "mich_4")
CHANNELS, SAMPLES = 12, 4000
# In units of the usual change over `LAG` samples.
SIZES, LAG = (4, 8, 16), 4
MARGIN = 3


def channels(folder: Path) -> Iterator[Array]:
    """Yield the optical density of some channels of each recording, evenly spread."""
    for path in (path for name in RECORDINGS for path in folder.glob(f"fnirs/{name}.npz")):
        light = np.load(path)["intensity"][:SAMPLES].astype(float)
        for channel in np.unique(np.linspace(0, light.shape[1] - 1, CHANNELS).astype(int)):
            yield -np.log(light[:, channel])


def stepped(folder: Path) -> Iterator[tuple[Array, dict[int, float]]]:
    """Yield each channel with its steps added, and their sizes by their places, least first."""
    random = np.random.default_rng(0)
    for y in channels(folder):
        usual, quarter = np.median(np.abs(y[LAG:] - y[:-LAG])), len(y) // 4
        places = random.permutation([1, 2, 3]) * quarter + random.integers(-50, 50, 3)
        sizes = {place: random.choice([-1, 1]) * size * usual for size, place in zip(SIZES, places)}
        for place, size in sizes.items():
            y[place:] += size
        yield y, sizes


def added_steps(folder: Path, methods: tuple[str, ...] = ("decompose", "find_steps")) -> Table:
    listed: Counter[tuple[int, str, str]] = Counter()
    signals = list(stepped(folder))
    for y, places in signals:
        for method in methods:
            events = getattr(sparsefilt, method)(y).events
            for size, place in zip(SIZES, places):
                kinds = {e.kind for e in events if e.start - MARGIN <= place < e.stop + MARGIN}
                listed[size, method, "step" if "step" in kinds else min(kinds, default="")] += 1
    rows: list[Row] = [[str(size)] for size in SIZES]
    heads = [f"Size, in each of {len(signals)} channels"]
    for method in methods:
        heads += [f"`{method}`: a step", "Only a pulse"]
        for size, row in zip(SIZES, rows):
            row += [high(str(listed[size, method, "step"])), str(listed[size, method, "pulse"])]
    return Table(heads, rows if signals else [])
