"""Motion correction on real fNIRS recordings, to which a known response is added."""

from collections.abc import Callable, Iterable
from pathlib import Path

import mne
import numpy as np
from mne.preprocessing.nirs._tddr import _TDDR
from numpy.typing import NDArray
from scipy import ndimage, signal, stats
from timing import Array

import sparsefilt
import sparsefilt.mne

from .recordings import Fnirs, Indices, read_fnirs
from .tables import Row, Table, high, low

Corrector = Callable[[Array, float], Array]

# The seconds of an epoch before and after its onset, and those of a response.
LEAD, TAIL, RESPONSE = 2, 20, 30
# Each draw of the pairs is used twice, once for each half.
DRAWS = 4
# The share kept counts as at least this, so that the error stays finite.
LEAST_KEPT = 0.1


def correct_motion(y: Array, rate: float) -> Array:
    return np.asarray(sparsefilt.correct_motion(y, rate).corrected)


def remove_artifacts(y: Array, rate: float) -> Array:
    return np.asarray(sparsefilt.remove_artifacts(y, rate).corrected)


def tddr(y: Array, rate: float) -> Array:
    return np.transpose([_TDDR(np.array(channel), rate) for channel in y.T])


def response(recording: Fnirs, onsets: Indices, delay: float, seconds: float) -> Array:
    """Return each channel's response to stimuli of so many seconds, by the usual two gamma functions."""
    t, samples = np.arange(0, RESPONSE, 1 / recording.rate), len(recording.density)
    one = np.convolve(stats.gamma.pdf(t, delay) - stats.gamma.pdf(t, 16) / 6, t < seconds)[: len(t)]
    train = signal.convolve(np.bincount(onsets, minlength=samples), one / one.max())[:samples]
    return np.outer(train, np.where(recording.wavelengths < 800, -0.01, 0.02))


def band_passed(y: Array, rate: float, band: tuple[float, float], **edges: object) -> Array:
    sections = signal.butter(3, band, "bandpass", fs=rate, output="sos")
    return np.asarray(signal.sosfiltfilt(sections, y, axis=0, **edges))


def evoked(y: Array, rate: float, onsets: Indices) -> Array:
    """Return the mean epoch after the onsets, less its level before them."""
    slow = band_passed(y, rate, (0.01, min(0.5, 0.45 * rate)), padtype="even", padlen=len(y) - 1)
    lead, tail = round(LEAD * rate), round(TAIL * rate)
    epoch = np.mean([slow[onset - lead : onset + tail] for onset in onsets], axis=0)
    return np.asarray(epoch[lead:] - epoch[:lead].mean(axis=0))


def halves(recording: Fnirs, random: np.random.Generator) -> list[NDArray[np.bool_]]:
    parity = random.permutation(recording.pairs.max() + 1)[recording.pairs] % 2
    return [parity == 0, parity == 1]


def recovery(recording: Fnirs, correct: Corrector) -> tuple[float, float]:
    """Return the squared error of the evoked response once it is rescaled, and the share kept."""
    y, rate, random = recording.density, recording.rate, np.random.default_rng(0)
    plain, seconds = correct(y, rate), len(y) / rate
    found, truth, gained = [], [], []
    for _ in range(DRAWS):
        for is_active in halves(recording, random):
            first = random.uniform(3, 30)
            times = first + np.cumsum([0, *random.uniform(25, 35, int(seconds / 25))])
            onsets = (rate * times[times < seconds - TAIL - 1]).astype(int)
            added = is_active * response(
                recording, onsets, random.uniform(5, 7), random.uniform(2, 10)
            )
            truth.append(evoked(added, rate, onsets))
            found.append(is_active * evoked(correct(y + added, rate), rate, onsets))
            gained.append(found[-1] - evoked(plain, rate, onsets))
    got, true, gain = map(np.concatenate, (found, truth, gained))
    kept = np.maximum((gain * true).sum(axis=0) / (true**2).sum(axis=0), LEAST_KEPT)
    return stats.gmean(((got / kept - true) ** 2).mean(axis=0)), kept.mean()


def marked(recording: Fnirs) -> float:
    """Return the share of the time that MNE gets marked as bad."""
    info = mne.create_info(recording.density.shape[1], recording.rate, "fnirs_od")
    raw = mne.io.RawArray(recording.density.T, info, verbose="error")
    marks = sparsefilt.mne.correct_motion(raw, annotate=True).annotations
    return float(marks.duration.sum() * recording.rate / raw.n_times)


def recovered(paths: Iterable[Path], is_whole: bool) -> Table:
    """`is_whole` adds the row for all of the recordings."""
    names, figures = [], []
    for recording in map(read_fnirs, paths):
        correctors: list[Corrector] = [correct_motion, remove_artifacts, lambda y, _: y, tddr]
        ours, alone, none, peer = (recovery(recording, correct) for correct in correctors)
        names.append(f"`{recording.name}`")
        ratios = [own[0] / peer[0] for own in (ours, alone, none)]
        figures.append([*ratios, ours[1], peer[1], marked(recording)])
    if is_whole and figures:
        names.append(f"All {len(names)}")
        columns = np.array(figures)
        figures.append([*stats.gmean(columns[:, :3]), *columns[:, 3:].mean(axis=0)])
    rows: list[Row] = [
        [
            name,
            low(f"{a:.2f}"),
            low(f"{b:.2f}"),
            f"{c:.2f}",
            high(f"{100 * d:.1f}%"),
            f"{e:.0%}",
            f"{f:.1%}",
        ]
        for name, (a, b, c, d, e, f) in zip(names, figures)
    ]
    errors = ["Error of `correct_motion`", "Of `remove_artifacts`", "Of no correction"]
    return Table(["Recording", *errors, "Kept by `correct_motion`", "By TDDR", "Marked"], rows)


def before_movements(recording: Fnirs) -> Indices:
    """Return the samples 4 s before the six largest movements that are 25 s apart."""
    y, rate = recording.density, recording.rate
    quick = band_passed(y, rate, (0.2, 0.6))
    unrest = np.log1p((quick / np.median(np.abs(quick), axis=0)) ** 2).mean(axis=1)
    unrest = ndimage.uniform_filter1d(unrest, round(2 * rate))
    tops = signal.find_peaks(unrest, distance=25 * rate)[0]
    inside = [top for top in tops if 7 * rate < top < len(y) - (TAIL + 1) * rate]
    return np.array(
        [top - round(4 * rate) for top in sorted(inside, key=lambda top: unrest[top])[-6:]]
    )


def shares(recording: Fnirs) -> list[float]:
    """Return the share of a response that stays, and the mean and the most that silent channels gain."""
    y, rate, onsets = recording.density, recording.rate, before_movements(recording)
    added, plain = response(recording, onsets, 6, 5), correct_motion(y, rate)
    true, kept, leaked = evoked(added, rate, onsets), [], []
    for is_active in halves(recording, np.random.default_rng(0)):
        gain = evoked(correct_motion(y + is_active * added, rate) - plain, rate, onsets)
        share = (gain * true).sum(axis=0) / (true**2).sum(axis=0)
        kept += [*share[is_active]]
        leaked += [*np.abs(share[~is_active])]
    return [float(np.mean(kept)), float(np.mean(leaked)), max(leaked)]


def leak(paths: Iterable[Path]) -> Table:
    rows: list[Row] = []
    if figures := [shares(read_fnirs(path)) for path in paths]:
        kept, mean, most = (f"{100 * share:.1f}%" for share in np.median(figures, axis=0))
        rows.append([f"The median of {len(figures)}", high(kept), low(mean), low(most)])
    return Table(["Recordings", "Stays in its channels", "Mean leak", "In the worst channel"], rows)
