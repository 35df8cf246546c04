"""events.py [--brief] [FOLDER]: decompose and find_steps beside tara, ruptures' PELT and Rbeast.

With --brief it prints only the first table. A folder of recordings adds their labelled sets.

In the first table each signal has six steps and six brief pulses of 5 to 10 times its noise's
innovations. A step counts as found if one is listed within 3 samples. PELT has no pulses, so the
changes that it finds at a pulse are not held against it.
"""

import argparse
import os
import resource
import sys
import time
import warnings
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from multiprocessing import get_context
from pathlib import Path

import numpy as np
from change_points import beast, pelt, steps_of
from scipy import signal
from scorers import events
from timing import Array, best

import sparsefilt

N, SIGNALS, EMPTY, MARGIN = 2000, 25, 200, 3
LONG = 10**6
T = np.arange(N)
METHODS: dict[str, Callable[..., object]] = {
    "decompose": sparsefilt.decompose,
    "find_steps": sparsefilt.find_steps,
    "tara": partial(sparsefilt.tara, cutoff=0.01, events=False),
}
OURS = ("decompose", "find_steps")
# Each turns white noise into a background.
BACKGROUNDS: dict[str, Callable[[Array], Array]] = {
    "white": lambda z: z,
    "white on a wave": lambda z: z + 8 * np.sin(T / 120 + z[0]),
    "AR(1) at 0.7": lambda z: signal.lfilter([1], [1, -0.7], z),
    "white on a random walk": lambda z: z + 0.3 * np.cumsum(z[::-1]),
    "white with hum": lambda z: z + 3 * np.sin(0.6 * T + z[0]),
    "noise that triples": lambda z: z * np.where(T < N / 2, 0.4, 1.2),
}
# Each turns white noise into a signal that may cost more than the calm one.
AWKWARD: dict[str, Callable[[Array], Array]] = {
    "restless": lambda z: np.cumsum(z * np.exp(signal.lfilter([0.2], [1, -0.99], z[::-1]))),
    "rounded sine": lambda z: np.round(5 * np.sin(T / 50)),
    "telegraph": lambda z: z + 8 * (np.cumsum(z[::-1] > 1.5) % 2),
}


def recording(name: str, seed: int) -> tuple[Array, dict[int, float], list[int]]:
    """Return a signal, the size of each step by its first sample, and the pulses' first samples."""
    random = np.random.default_rng(seed)
    y = BACKGROUNDS[name](random.normal(size=N))
    places = random.permutation(np.arange(1, 13) * N // 13 + random.integers(-40, 40, 12)).tolist()
    sizes = []
    for k, first in enumerate(places):
        last = N if k < 6 else first + random.integers(2, 6)
        sizes.append(random.choice([-1, 1]) * random.uniform(5, 10))
        y[first:last] += sizes[-1]
    return y, dict(zip(places[:6], sizes)), places[6:]


def ours(y: Array) -> list[int]:
    return [event.start for event in sparsefilt.decompose(y).events if event.kind == "step"]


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


def coverage(name: str) -> float:
    """Return the share of the steps found whose true size is within two standard errors."""
    signals = (recording(name, seed) for seed in range(SIGNALS))
    is_covered = [
        abs(event.size - size) <= 2 * event.error
        for y, steps, _ in signals
        for event in sparsefilt.decompose(y).events
        for first, size in steps.items()
        if event.kind == "step" and abs(event.start - first) <= MARGIN
    ]
    return float(np.mean(is_covered))


def false_events(name: str) -> float:
    """Return the mean count of the events that are listed in the background alone."""
    noises = np.random.default_rng(1).normal(size=(EMPTY, N))
    return sum(len(sparsefilt.decompose(BACKGROUNDS[name](z)).events) for z in noises) / EMPTY


def generated() -> None:
    print(f"{'background':24} step F1: ours  PELT  errors cover  false events")
    for name in BACKGROUNDS:
        scores = "".join(f"{step_score(detect, name):6.2f}" for detect in (ours, pelt))
        print(f"{name:32}{scores}{coverage(name):14.0%}{false_events(name):14.2f}")


def over_tara() -> None:
    timed = {**METHODS, "PELT": pelt}
    others = [key for key in timed if key != "tara"]
    print(f"\n{f'time over tara, N = {N}':24}", *(f"{key:>11}" for key in [*others, "tara, ms"]))
    for name in BACKGROUNDS:
        signals = [recording(name, seed)[0] for seed in range(3)]
        times = {key: np.mean([best(partial(f, y)) for y in signals]) for key, f in timed.items()}
        figures = [*(times[key] / times["tara"] for key in others), 1e3 * times["tara"]]
        print(f"{name:24}", *(f"{figure:11.1f}" for figure in figures))


def listing() -> None:
    print(f"\n{'time with events, over without':32}{'ratio':>8}{'ms more':>10}")
    y = recording("white on a wave", 0)[0]
    calls = {"tara": METHODS["tara"], "tvd": sparsefilt.tvd, "corners": sparsefilt.trend_filter}
    for name, call in calls.items():
        plain, listed = (best(partial(call, y, events=own)) for own in (False, True))
        print(f"{name:32}{listed / plain:8.1f}{1e3 * (listed - plain):10.1f}")


def over_calm() -> None:
    noise = np.random.default_rng(0).normal(size=N)
    print(
        f"\n{'time over white noise':24}" + "".join(f"{key:>14}" for key in [*AWKWARD, "dearest"])
    )
    for method in OURS:
        calm = best(partial(METHODS[method], noise))
        ratios = [best(partial(METHODS[method], make(noise))) / calm for make in AWKWARD.values()]
        print(f"{method:24}" + "".join(f"{ratio:14.1f}" for ratio in [*ratios, max(ratios)]))


def peak_bytes() -> int:
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (
        1 if sys.platform == "darwin" else 1024
    )


def long_solve(method: str) -> tuple[float, float]:
    """Return the seconds and the peak bytes a sample, with Python's copy of the result."""
    warnings.simplefilter("ignore", sparsefilt.SparseFiltWarning)
    # In pieces, so that making it leaves no peak for the solve to hide under.
    y = np.empty(LONG)
    for seed, piece in enumerate(y.reshape(-1, N)):
        piece[:] = recording("white", seed)[0]
    before, start = peak_bytes(), time.perf_counter()
    METHODS[method](y)
    return (time.perf_counter() - start) / LONG, (peak_bytes() - before) / LONG


def long_signal() -> None:
    # A process's peak never falls, and one that is spawned starts from its parent's.
    with ProcessPoolExecutor(1, get_context("forkserver"), max_tasks_per_child=1) as pool:
        costs = dict(zip(METHODS, pool.map(long_solve, METHODS)))
    print(f"\n{f'a sample, N = {LONG}':24}{'ns':>12}{'over tara':>12}{'peak bytes':>12}")
    for method, (seconds, size) in costs.items():
        print(f"{method:24}{1e9 * seconds:12.0f}{seconds / costs['tara'][0]:12.1f}{size:12.0f}")


def labelled(folder: Path) -> None:
    own: dict[str, events.Detector] = {method: partial(events.ours, method) for method in OURS}
    peers: dict[str, events.Detector] = {
        "PELT": partial(steps_of, pelt),
        "Rbeast": partial(steps_of, beast),
    }
    print(f"\n{'F1, and seconds':38}" + "".join(f"{name:>16}" for name in [*own, *peers]))
    for wanted, records in events.labelled_sets(folder):
        print(f"{wanted.title:38}", end="")
        # The peers list no pulses.
        for detect in [*own.values(), *(peers.values() if wanted.kind == "step" else [])]:
            start = time.perf_counter()
            f1 = events.score(detect, records, wanted).f1
            print(f"{f1:8.2f}{time.perf_counter() - start:8.2f}", end="", flush=True)
        print()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", nargs="?", type=Path)
    parser.add_argument("--brief", action="store_true")
    options = parser.parse_args()
    if options.folder and not (options.folder / "labelled").is_dir():
        parser.error(f"{options.folder} has no labelled sets: see docs/maintainers/recordings.md")
    warnings.simplefilter("ignore", sparsefilt.SparseFiltWarning)
    os.environ["SPARSEFILT_PROGRESS"] = "0"
    generated()
    if not options.brief:
        over_tara()
        listing()
        over_calm()
        long_signal()
        if options.folder:
            labelled(options.folder)


if __name__ == "__main__":
    main()
