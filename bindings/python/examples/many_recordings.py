"""Spread many recordings over a Dask cluster. It needs `pip install "dask[distributed]"`.

With no argument it starts a cluster on this computer. For other machines, give the address of
their scheduler; each worker needs the package.
"""

import sys

import numpy as np
from dask.distributed import Client, LocalCluster, as_completed
from numpy.typing import NDArray

import sparsefilt


def read_recording(k: int) -> NDArray[np.float64]:
    """Stand in for reading file k."""
    t, noise = np.arange(1000), np.random.default_rng(k).normal(size=1000)
    return np.asarray(np.sin(t / 100) + 3 * (t >= 200 + 100 * k) + 0.1 * noise)


def analyse(k: int) -> sparsefilt.Result:
    # Each worker reads its own files, and uses one thread, since the workers fill the cores.
    return sparsefilt.lpftvd(read_recording(k), cutoff=0.01, threads=1, progress=False)


def report(client: Client) -> None:
    recordings = {client.submit(analyse, k): k for k in range(6)}
    for future in as_completed(recordings):
        # One bad recording does not stop the rest.
        try:
            first = np.argmax(np.abs(np.diff(future.result().steps))) + 1
            print(f"recording {recordings[future]}: the largest step is at sample {first}")
        except ValueError as problem:
            print(f"recording {recordings[future]} failed: {problem}")


if __name__ == "__main__":
    if len(sys.argv) > 1:
        with Client(sys.argv[1]) as client:
            report(client)
    else:
        with (
            LocalCluster(n_workers=2, dashboard_address=None) as cluster,
            Client(cluster) as client,
        ):
            report(client)
