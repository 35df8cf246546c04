"""Time what the Python package adds to a call on 50 samples.

The overhead is the whole call, less the one C function that does the work, on a solver made
beforehand. So it includes checking the input, copying out the components and building the result.
"""

from collections.abc import Callable
from ctypes import byref, c_void_p
from functools import partial

import numpy as np
from timing import best

import sparsefilt
from sparsefilt._library import check, slow

Y = 3.0 * (np.arange(50) >= 25) + np.random.default_rng(0).normal(size=50)
REPEATS = 100
CALLS: list[tuple[str, dict[str, float]]] = [
    ("tvd", {"lambda_": 1}),
    ("tvd", {}),
    ("lpftvd", {"cutoff": 0.05, "events": 0}),
    ("tara", {"cutoff": 0.05, "events": 0}),
]


def microseconds(work: Callable[[], object]) -> float:
    return 1e6 * best(lambda: [work() for _ in range(REPEATS)]) / REPEATS


def report(name: str, whole: Callable[[], object], bare: Callable[[], int]) -> None:
    check(bare())
    # The two take turns, so that a busy moment spoils neither.
    total, inside = np.min([[microseconds(whole), microseconds(bare)] for _ in range(5)], axis=0)
    print(f"{name:28} {total - inside:5.1f} us added to {inside:6.1f}; ratio {total / inside:.2f}")


def main() -> None:
    address, x, result = Y.ctypes.data, np.empty(50), c_void_p()
    bare = partial(slow.spf_tvd, address, 50, 1.0, x.ctypes.data)
    report("paper.tvd", partial(sparsefilt.paper.tvd, Y, 1.0), bare)
    check(slow.spf_result_new(byref(result)))
    for name, options in CALLS:
        with sparsefilt.Solver(name, **options) as solver:
            bare = partial(slow.spf_solve, solver._solver, address, 50, 1, 1, 50, result)
            report(f"{name} {options}", partial(getattr(sparsefilt, name), Y, **options), bare)
    slow.spf_result_free(result)


if __name__ == "__main__":
    main()
