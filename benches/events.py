"""Compare decompose with ruptures' PELT for accuracy and time, and with tara for time.

Each signal has six steps and six brief pulses of 5 to 10 times its noise's innovations. A step counts
as found if one is listed within 3 samples. PELT has no pulses, so the changes that it finds at a
pulse are not held against it.
"""

import warnings
from collections.abc import Callable
from functools import partial

import numpy as np
import ruptures
from scipy import signal
from timing import Array, best

import sparsefilt

N, SIGNALS, MARGIN = 2000, 25, 3
T = np.arange(N)
# Each turns white noise into a background.
BACKGROUNDS: dict[str, Callable[[Array], Array]] = {
    "white": lambda z: z,
    "white on a wave": lambda z: z + 8 * np.sin(T / 120 + z[0]),
    "AR(1) at 0.7": lambda z: signal.lfilter([1], [1, -0.7], z),
    "white on a random walk": lambda z: z + 0.3 * np.cumsum(z[::-1]),
    "white with hum": lambda z: z + 3 * np.sin(0.6 * T + z[0]),
    "noise that triples": lambda z: z * np.where(T < N / 2, 0.4, 1.2),
}


def recording(name: str, seed: int) -> tuple[Array, list[int], list[int]]:
    """Return a signal, and the first samples of its steps and of its pulses."""
    random = np.random.default_rng(seed)
    y = BACKGROUNDS[name](random.normal(size=N))
    places = random.permutation(np.arange(1, 13) * N // 13 + random.integers(-40, 40, 12)).tolist()
    for k, first in enumerate(places):
        last = N if k < 6 else first + random.integers(2, 6)
        y[first:last] += random.choice([-1, 1]) * random.uniform(5, 10)
    return y, places[:6], places[6:]


def ours(y: Array) -> list[int]:
    return [event.start for event in sparsefilt.decompose(y).events if event.kind == "step"]


def pelt(y: Array) -> list[int]:
    """Run the compiled PELT for changes of the mean, with the usual penalty of 2 σ² ln N."""
    sigma = np.median(np.abs(np.diff(y))) / 0.6745 / np.sqrt(2)
    search = ruptures.KernelCPD(kernel="linear", min_size=2).fit(y)
    return list(search.predict(pen=2 * sigma**2 * np.log(N))[:-1])


def step_score(detect: Callable[[Array], list[int]], name: str) -> float:
    """Return F1: twice the steps found, over the true and the listed ones together."""
    hits = total = 0
    for seed in range(SIGNALS):
        y, steps, pulses = recording(name, seed)
        listed = detect(y)
        if detect is pelt:
            listed = [t for t in listed if not any(-MARGIN <= t - p <= 5 + MARGIN for p in pulses)]
        hits += sum(any(abs(t - step) <= MARGIN for t in listed) for step in steps)
        total += len(steps) + len(listed)
    return 2 * hits / total


def main() -> None:
    warnings.simplefilter("ignore", sparsefilt.SparseFiltWarning)
    tara = partial(sparsefilt.tara, cutoff=0.01)
    print(f"{'background':24} step F1: ours  PELT    ms: ours  PELT  tara   ours / tara")
    for name in BACKGROUNDS:
        signals = [recording(name, seed)[0] for seed in range(3)]
        times = [1e3 * np.mean([best(partial(f, y)) for y in signals]) for f in (ours, pelt, tara)]
        scores = "".join(f"{step_score(detect, name):6.2f}" for detect in (ours, pelt))
        milliseconds = "".join(f"{time:6.1f}" for time in times)
        print(f"{name:32}{scores}{'':7}{milliseconds}{times[0] / times[2]:14.1f}")


if __name__ == "__main__":
    main()
