"""Time the command on a million rows with ISO dates, beside the solve alone, and measure its memory."""

import os
import subprocess
import sys
import tempfile
import time
from functools import partial
from pathlib import Path

import numpy as np
from timing import Array, best

import sparsefilt

ROWS = 10**6


def log() -> Array:
    """A slow wave with a step in every 5000 samples, and noise."""
    random, t = np.random.default_rng(0), np.arange(ROWS)
    steps = np.cumsum(8 * random.normal(size=ROWS) * (t % 5000 == 2500))
    return np.asarray(np.round(steps + 3 * np.sin(t / 5000) + random.normal(size=ROWS), 4))


def run(*arguments: object) -> tuple[float, float]:
    """Return the command's time in seconds, and its peak of memory in MB."""
    words = [sys.executable, "-m", "sparsefilt", "decompose", *map(str, arguments)]
    start = time.perf_counter()
    with subprocess.Popen(words, stdout=subprocess.DEVNULL) as child:
        _, status, usage = os.wait4(child.pid, 0)
    if status:
        raise AssertionError(f"the command failed: {words}")
    # Linux counts the peak in units of 1024 bytes.
    return time.perf_counter() - start, 1024e-6 * usage.ru_maxrss


def main() -> None:
    y = log()
    with tempfile.TemporaryDirectory() as folder:
        path, start = Path(folder, "log.csv"), np.datetime64("2024-03-01T00:00:00")
        with path.open("w") as file:
            file.write("time,level\n")
            file.writelines(f"{start + second},{level}\n" for second, level in enumerate(y))
        # These come first, as a child's peak of memory is at least its parent's.
        runs = {
            name: min(run(path, *options) for _ in range(3))
            for name, options in [("", []), (", with -o", ["-o", path.with_stem("out"), "--force"])]
        }
    solve = best(partial(sparsefilt.decompose, y, progress=False))
    for name, (seconds, peak) in runs.items():
        print(
            f"The command{name}: the solve's {solve:.1f} s + {seconds - solve:.1f} s; {peak:.0f} MB"
        )


if __name__ == "__main__":
    main()
