"""Time correct_motion against MNE's TDDR on 30 minutes at 10 Hz, and measure its memory."""

import resource
from functools import partial

import numpy as np
from artifacts import CUSPS, RAMPS, generate, motion
from mne.preprocessing.nirs._tddr import _TDDR
from timing import Array, best

import sparsefilt

RATE = 10.0


def recording(channels: int) -> Array:
    """Return channels that share six kinds of motion, each of which moves every 25 s or so."""
    still, random = generate(RATE, 1800, 100), np.random.default_rng(0)
    kinds = motion(still[:, :6], RATE, 0, CUSPS, RAMPS)
    y = kinds @ random.normal(size=(6, channels))
    for channel in range(channels):
        y[:, channel] += np.roll(still[:, channel % 100], 500 * (channel // 100))
    return y


def main() -> None:
    correct = partial(sparsefilt.correct_motion, fs=RATE, progress=False)
    y = recording(100)
    works = [partial(_TDDR, y, RATE), *(partial(correct, y, threads=count) for count in (1, 0))]
    # They take turns, so that a busy moment spoils none.
    tddr, *both = np.min([list(map(best, works)) for _ in range(3)], axis=0)
    times = dict(zip((1, 0), both))
    for threads, ours in times.items():
        print(f"100 channels, threads={threads}: {ours:.2f} s; TDDR / ours: {tddr / ours:.2f}")

    y = recording(2000)
    for threads, few in times.items():
        many = best(partial(correct, y, threads=threads))
        print(
            f"2000 channels, threads={threads}: {many:.1f} s; "
            f"a channel there / among 100: {many / few / 20:.2f}"
        )
    # Linux counts the peak in units of 1024 bytes.
    peak = 1024e-9 * resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    print(f"The whole process took {peak:.1f} GB")


if __name__ == "__main__":
    main()
