"""The release build of the library through ctypes, and a timer, for the Python benchmarks."""

import ctypes
import os
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

Array: TypeAlias = NDArray[np.float64]

TARGET = Path(os.environ.get("CARGO_TARGET_DIR", Path(__file__).parents[1] / "target"))
SUFFIX = "dylib" if sys.platform == "darwin" else "so"
LIBRARY = ctypes.CDLL(str(TARGET / f"release/libsparsefilt.{SUFFIX}"))
LIBRARY.spf_last_error.restype = ctypes.c_char_p
COMPONENT_CORRECTED = 5


def best(work: Callable[[], object]) -> float:
    """Return the shortest of at least three runs, in seconds."""
    times: list[float] = []
    while len(times) < 3 or sum(times) < 0.3:
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return min(times)


def call(function: str, *arguments: object) -> None:
    """Call spf_FUNCTION, passing arrays by address and whole numbers as size_t."""

    def convert(argument: object) -> object:
        if isinstance(argument, np.ndarray):
            return ctypes.c_void_p(argument.ctypes.data)
        if isinstance(argument, float):
            return ctypes.c_double(argument)
        return ctypes.c_size_t(argument) if isinstance(argument, int) else argument

    if getattr(LIBRARY, f"spf_{function}")(*map(convert, arguments)) != 0:
        raise RuntimeError(LIBRARY.spf_last_error().decode())


class Solver:
    """A method on one thread."""

    def __init__(self, name: str, **options: float | list[float]) -> None:
        method = ctypes.c_int()
        settings, self.solver, self.result = (ctypes.c_void_p() for _ in range(3))
        call("method_from_name", name.encode(), ctypes.byref(method))
        call("settings_new", ctypes.byref(settings))
        for option, value in {"threads": 1, **options}.items():
            values = np.array(value, dtype=float, ndmin=1)
            call("settings_set_numbers", settings, option.encode(), values, len(values))
        call("solver_new", method, settings, ctypes.byref(self.solver))
        LIBRARY.spf_settings_free(settings)
        call("result_new", ctypes.byref(self.result))

    def __del__(self) -> None:
        LIBRARY.spf_solver_free(self.solver)
        LIBRARY.spf_result_free(self.result)

    def __call__(self, y: Array) -> Array:
        """Return the corrected signal. A matrix is one channel a column."""
        y, out = np.asfortranarray(y), np.empty(y.shape, order="F")
        layout = (len(y), y.size // len(y), 1, len(y))
        call("solve", self.solver, y, *layout, self.result)
        which = ctypes.c_int(COMPONENT_CORRECTED)
        call("result_component", self.result, which, out, None, *layout)
        return out

    def cost(self) -> float:
        """Return the first channel's cost in the last solve."""
        cost = ctypes.c_double()
        call("result_cost", self.result, 0, ctypes.byref(cost))
        return cost.value
