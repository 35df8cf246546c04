"""Turns a result handle into a `Result`, and its bad outcomes into warnings."""

from collections.abc import Callable, Container, Iterator
from ctypes import addressof, c_char, c_double, c_int, c_size_t
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ._abi import EVENT_KINDS, PACKED_FIGURES
from ._catalogue import COMPONENTS, MethodInfo
from ._errors import warn
from ._event import Event, Segment, many_events
from ._layout import DOUBLE_BYTES, Layout
from ._library import check, in_python_terms, new_text, quick, slow, status_name
from ._result import Doubt

# Gives the time of a sample, or None if the caller has told of none.
Clock: TypeAlias = Callable[[int], Any]

# The most values of an input that counts as short.
SHORT = 1024
# A copy of more values than this is worth releasing the GIL for.
LONG_COPY = 100_000
# The figures that are no arrays.
LISTED = ("status", "message", "warnings")
OF_MOTION = ("time_in_motion", "variance_removed", "motion_left")
ALL_CHANNELS = c_size_t(-1).value
# The fields of spf_event, as far as its severity.
OF_DOUBT, OF_PEAKS = ("probability", "earliest", "latest"), ("apex", "area", "area_error", "width")
RAW_NAMES = (
    *("channel", "start", "end", "kind", "size", "error", "_"),
    *(*OF_DOUBT, *OF_PEAKS, "severity"),
)
RAW_EVENT = np.dtype(list(zip(RAW_NAMES, "PPPiddddPPddddd")), align=True)


def address(array: Any) -> int:
    """Return where a new array starts, three times as quickly as `array.ctypes.data` does."""
    return addressof(c_char.from_buffer(array)) if array.size else 0


class Reader:
    """Reads the results of one method from one handle."""

    def __init__(self, method: MethodInfo, handle: int | None) -> None:
        self.method, self.handle = method, handle
        self.components = method.components
        self.may_test = any(option.name == "events" for option in method.options)
        self.real, self.flag, self.count, self.text = c_double(), c_int(), c_size_t(), new_text()
        self.places = addressof(self.real), addressof(self.flag), addressof(self.count)

    def read(self, layout: Layout, clock: Clock) -> dict[str, Any]:
        """Return the components, the lists and the figures by name."""
        values, features = layout.values, self.method.features
        is_one = values.ndim == 1 or "image" in features
        count, width = 1 if is_one else layout.channels, PACKED_FIGURES + self.method.lambda_count
        table = np.empty((count, width))
        shape = (layout.channels, layout.samples) if values.ndim == 2 else values.shape
        # Short components share one array, which one call fills. A long one should not keep the
        # others alive.
        is_short = values.size <= SHORT and not layout.is_complex
        shared = np.empty((len(self.components), *shape)) if is_short else None
        room = (None, 0) if shared is None else (address(shared), shared.size)
        check(quick.spf_result_pack(self.handle, *room, address(table), table.size))
        parts = self.read_apart(layout, shape) if shared is None else shared
        fields = dict(zip(self.components, map(layout.arrange, parts)))
        if "events" in features:
            fields["events"] = self.read_events(quick.spf_result_events, clock)
        if "corners" in features:
            fields["corners"] = self.read_events(quick.spf_result_corners, clock)
        if self.may_test:
            fields["tested"] = any(map(self.read_tested, range(count)))
        if "segments" in features:
            fields["segments"] = [own for j in range(count) for own in self.read_segments(j)]
        figures = [self.read_figures(j, row) for j, row in enumerate(table.tolist())]
        if "motion" in features:
            figures = [own | self.read_motion(j) for j, own in enumerate(figures)]
        if is_one:
            fields.update(figures[0], lambda_=table[0, PACKED_FIGURES:])
            return fields
        for name in figures[0]:
            column = [own[name] for own in figures]
            fields[name] = column if name in LISTED else np.array(column)
        fields["lambda_"] = table[:, PACKED_FIGURES:]
        return fields

    def read_apart(self, layout: Layout, shape: tuple[int, ...]) -> Iterator[NDArray[Any]]:
        step = 2 if layout.is_complex else 1
        where = layout.samples, layout.channels, step, step * layout.samples
        copy = (slow if layout.values.size > LONG_COPY else quick).spf_result_component
        for name in self.components:
            rows = np.empty(shape, layout.values.dtype)
            imaginary = address(rows) + DOUBLE_BYTES if layout.is_complex else None
            check(copy(self.handle, COMPONENTS.index(name), address(rows), imaginary, *where))
            yield rows

    def read_figures(self, channel: int, row: list[float]) -> dict[str, Any]:
        status, doubts, cost, gap, iterations, converged, sigma, cutoff = row[:PACKED_FIGURES]
        if status:
            check(quick.spf_result_status(self.handle, channel, None, self.text))
        return {
            "cost": cost,
            "gap": gap,
            "iterations": int(iterations),
            "converged": converged != 0,
            "sigma": sigma,
            "cutoff": cutoff,
            "status": status_name(int(status)) if status else "ok",
            "message": in_python_terms(self.text.value) if status else "",
            "warnings": [self.read_doubt(channel, k) for k in range(int(doubts))] if doubts else [],
        }

    def read_motion(self, channel: int) -> dict[str, float]:
        shares = {name: c_double() for name in OF_MOTION}
        check(quick.spf_result_motion(self.handle, channel, *map(addressof, shares.values())))
        return {name: share.value for name, share in shares.items()}

    def read_doubt(self, channel: int, index: int) -> Doubt:
        check(quick.spf_result_warning(self.handle, channel, index, self.places[1], self.text))
        kind = quick.spf_warning_name(self.flag.value).decode()
        return Doubt(kind, in_python_terms(self.text.value))

    def read_events(self, lister: Callable[..., int], clock: Clock) -> list[Event]:
        """`lister` is the C function for the events, or that for the corners."""
        check(lister(self.handle, ALL_CHANNELS, None, 0, 0, self.places[2]))
        if not self.count.value:
            return []
        rows, features = np.empty(self.count.value, RAW_EVENT), self.method.features
        check(lister(self.handle, ALL_CHANNELS, address(rows), len(rows), rows.itemsize, None))
        channel, start, size, error = (
            rows[name].tolist() for name in ("channel", "start", "size", "error")
        )
        kind = map(EVENT_KINDS.__getitem__, rows["kind"].tolist())
        items = zip(channel, start, (rows["end"] + 1).tolist(), kind, size, error)
        others = {name: rows[name].tolist() for name in OF_DOUBT if "probabilities" in features}
        if clock(start[0]) is not None:
            others["time"] = list(map(clock, start))
        others |= {name: rows[name].tolist() for name in OF_PEAKS if "peaks" in features}
        if "motion" in features:
            others["severity"] = rows["severity"].tolist()
        return many_events(items, others)

    def read_tested(self, channel: int) -> bool:
        check(quick.spf_result_tested(self.handle, channel, self.places[1]))
        return self.flag.value != 0

    def read_segments(self, channel: int) -> list[Segment]:
        first, last, level, error = c_size_t(), c_size_t(), c_double(), c_double()
        places, segments = [addressof(own) for own in (first, last, level, error)], []
        check(quick.spf_result_segment_count(self.handle, channel, self.places[2]))
        for index in range(self.count.value):
            check(quick.spf_result_segment(self.handle, channel, index, *places))
            segments.append(Segment(channel, first.value, last.value + 1, level.value, error.value))
        return segments


def warn_of_outcomes(fields: dict[str, Any], known: Container[int] = ()) -> None:
    """Warn once of each kind of trouble, however many channels have it, but for those `known`."""
    is_one = isinstance(fields["status"], str)
    if is_one and fields["converged"] and not fields["warnings"]:
        return
    names = ("status", "message", "converged", "gap", "warnings")
    channels = list(zip(*([fields[name]] if is_one else fields[name] for name in names)))
    troubles: dict[str, list[tuple[int, str]]] = {}
    for j, (status, message, converged, gap, doubts) in enumerate(channels):
        if j in known:
            continue
        if status != "ok":
            cause = "" if "offset" in fields else "it was not solved and is NaN, because "
            doubts = [*doubts, Doubt("dead_channel", cause + message)]
        elif not converged:
            remedy = "Raise max_iterations or tolerance"
            stop = f"it did not converge, but stopped at a gap of {gap:.2g}. {remedy}"
            doubts = [*doubts, Doubt("not_converged", stop)]
        for kind, text in doubts:
            troubles.setdefault(kind, []).append((j, text))
    for kind, alike in troubles.items():
        j, text = alike[0]
        which = f"{len(alike)} of {len(channels)} channels have this warning; channel {j}: "
        warn(which + text if len(channels) > 1 else text, kind)
