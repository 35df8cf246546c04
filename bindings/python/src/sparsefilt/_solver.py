"""The solver handle, and the path that every method's function takes to it."""

import threading
import weakref
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from ctypes import byref, c_void_p
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from ._catalogue import method_named
from ._convert import dense_real, number, packed
from ._errors import SparseFiltError
from ._layout import DOUBLE_BYTES, Layout
from ._library import check, encode, fail, quick, slow
from ._progress import INTERVAL_SECONDS, Progress, Watch, new_callback
from ._reader import SHORT, Clock, Reader, warn_of_outcomes
from ._result import Result
from ._times import Times, read_times, times_of_index


def set_option(settings: c_void_p, name: str, value: object) -> None:
    key = encode("an option", name)
    if isinstance(value, str):
        check(quick.spf_settings_set_text(settings, key, encode(name, value)))
    elif value is not None:
        values = packed(dense_real(name, value))
        check(quick.spf_settings_set_numbers(settings, key, values.ctypes.data, values.size))


@contextmanager
def settings_of(
    method: int, options: Mapping[str, object], *, is_stream: bool = False
) -> Iterator[c_void_p]:
    settings = c_void_p()
    new = quick.spf_settings_new_for_stream if is_stream else quick.spf_settings_new_for
    try:
        check(new(method, byref(settings)))
        for name, value in options.items():
            set_option(settings, name, value)
        yield settings
    finally:
        quick.spf_settings_free(settings)


def key_for(name: str, options: Mapping[str, object]) -> str | None:
    """Return the keyword by which an option is given. The library ignores case and underscores."""
    given = (key for key, value in options.items() if value is not None)
    return next((key for key in given if key.replace("_", "").lower() == name), None)


def sample_rate_in(options: Mapping[str, object]) -> float | None:
    key = key_for("samplerate", options)
    return None if key is None else number(key, options[key])


def clock_of(times: Times | None, rate: float | None) -> Clock:
    if times is None:
        return lambda sample: sample / rate if rate else None
    labels = times.labels
    is_plain = labels.dtype.kind in "iuf"
    return lambda sample: np.asarray(labels[sample]).item() if is_plain else labels[sample]


def free(solver: c_void_p, result: c_void_p) -> None:
    quick.spf_solver_free(solver)
    quick.spf_result_free(result)


class Solver:
    """A method with its options, which keeps its workspace between calls.

    The workspace lasts until `close`, the end of a ``with`` block, or the garbage collector. Calls
    from several threads take turns. A copy or a pickle has the options and a workspace of its own.

    Parameters
    ----------
    method : str
        A name from `catalogue`, such as ``"tara"``.
    **options
        The keywords of that method's function. Its ``fs`` is ``sample_rate`` here.

    Examples
    --------
    >>> noise = np.random.default_rng(0).normal(size=(20, 500))
    >>> with sparsefilt.Solver("lpftvd", cutoff=0.02) as solver:
    ...     results = [solver(y) for y in noise]
    >>> all(r.converged for r in results)
    True
    """

    def __init__(self, method: str, /, **options: object) -> None:
        self._solver, self._result, self._turn = c_void_p(), c_void_p(), threading.RLock()
        self._is_busy = self._is_for_one_call = False
        self._free = weakref.finalize(self, free, self._solver, self._result)
        # A daemon thread may still be solving at exit.
        self._free.atexit = False
        self._method, self._options = method_named(method), options
        key = key_for("times", options)
        self._times = None
        if key is not None:
            self._times = read_times(key, options[key])
            options = options | {key: self._times.numbers}
        with settings_of(self._method.number, options) as settings:
            check(quick.spf_solver_new(self._method.number, settings, byref(self._solver)))
        check(quick.spf_result_new(byref(self._result)))
        check(quick.spf_solver_set_progress_interval(self._solver, INTERVAL_SECONDS))
        self._sample_rate = sample_rate_in(options)
        self._reader = Reader(self._method, self._result.value)
        self._watch_afresh()

    def _watch_afresh(self) -> None:
        watch = Watch(self._method.name)
        callback = new_callback(watch)
        check(quick.spf_solver_set_progress(self._solver, callback, None))
        self._callback, self._watch = callback, watch

    def __call__(
        self, y: ArrayLike, *, axis: int | None = None, progress: Progress = True
    ) -> Result:
        """Solve `y`. The arguments are those of the method's function."""
        if "image" in self._method.features:
            axis = 0
        layout, times = Layout(y, axis), self._times
        if times is None and layout.labelled is not None and "image" not in self._method.features:
            times = times_of_index(
                layout.labelled.axes[layout.axis], "peaks" in self._method.features
            )
        fields = self._run(layout, times, progress)
        fields.update(method=self._method.name, axis=layout.axis, sample_rate=self._sample_rate)
        fields["times"] = None if times is None else times.labels
        warn_of_outcomes(fields)
        return Result(fields)

    def _run(self, layout: Layout, times: Times | None, progress: Progress) -> dict[str, Any]:
        with self._turn:
            self._check_idle()
            if not self._solver:
                raise SparseFiltError("this Solver is closed")
            if times is not None and self._times is None and times.numbers.size:
                # The times are among the library's settings, so an index needs a solver of its own.
                with Solver(self._method.name, **self._options | {"times": times.numbers}) as own:
                    own._is_for_one_call = True
                    return own._run(layout, times, progress)
            try:
                self._is_busy = True
                self._solve(layout, progress)
                if self._is_for_one_call and layout.values.size > SHORT:
                    # The workspace makes way for the copy of the result.
                    solver, self._solver.value = self._solver.value, None
                    quick.spf_solver_free(solver)
                return self._reader.read(layout, clock_of(times, self._sample_rate))
            finally:
                self._is_busy = False

    def _check_idle(self) -> None:
        if self._is_busy:
            raise SparseFiltError("a Solver cannot be used from inside its own solve")

    def _solve(self, layout: Layout, progress: Progress) -> None:
        if self._watch.caught is not None:
            self._watch_afresh()
        watch, status = self._watch, None
        real, where = layout.values.ctypes.data, (layout.samples, layout.channels, *layout.strides)
        watch.begin(progress)
        try:
            if layout.is_complex:
                parts = real, real + DOUBLE_BYTES
                status = slow.spf_solve_complex(self._solver, *parts, *where, self._result)
            else:
                status = slow.spf_solve(self._solver, real, *where, self._result)
        finally:
            watch.end(status == 0)
        if watch.caught is not None:
            self._watch_afresh()
            raise watch.caught
        if status:
            fail(status)

    def close(self) -> None:
        """Free the workspace."""
        with self._turn:
            self._check_idle()
            self._solver, self._result = c_void_p(), c_void_p()
            self._free()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def __getstate__(self) -> tuple[str, dict[str, object]]:
        return self._method.name, self._options

    def __setstate__(self, state: tuple[str, dict[str, object]]) -> None:
        Solver.__init__(self, state[0], **state[1])

    def __repr__(self) -> str:
        options = "".join(f", {name}={value!r}" for name, value in self._options.items())
        return f"Solver({self._method.name!r}{options})"


# Making a solver costs more than a short solve, so a few that have only had short inputs are kept.
MOST_KEPT = 8
kept: dict[object, Solver] = {}


def key_of(method: str, options: Mapping[str, object]) -> object:
    """Return the solver's key in `kept`, or None if an option is too unusual to be part of one."""
    if key_for("times", options):
        return None
    key: list[object] = [method, *options]
    for value in options.values():
        if type(value) is np.ndarray:
            value = value.tolist()
        key.append(tuple(value) if type(value) is list else value)
    try:
        hash(frozen := tuple(key))
    except TypeError:
        return None
    return frozen


def solve_once(
    method: str, y: ArrayLike, axis: int | None, progress: Progress, options: Mapping[str, Any]
) -> Result:
    key = key_of(method, options)
    solver = kept.pop(key, None) or Solver(method, **options)
    solver._is_for_one_call, is_kept = True, False
    try:
        result = solver(y, axis=axis, progress=progress)
        is_kept = key is not None and getattr(result, solver._method.components[0]).size <= SHORT
        return result
    finally:
        if is_kept:
            if len(kept) >= MOST_KEPT:
                kept.clear()
            kept[key] = solver
        else:
            solver.close()
