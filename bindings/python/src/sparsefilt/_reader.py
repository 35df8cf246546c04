"""Turns a result handle into a `Result`, and its bad outcomes into warnings."""

from collections.abc import Callable
from ctypes import addressof, c_char, c_double, c_int, c_size_t
from typing import Any

import numpy as np

from ._abi import EVENT_KINDS
from ._catalogue import COMPONENTS, MethodInfo
from ._errors import warn
from ._layout import DOUBLE_BYTES, Layout
from ._library import check, fail, in_python_terms, new_text, quick, slow, status_name
from ._result import Doubt, Event

# A copy of more values than this is worth releasing the GIL for.
LONG_COPY = 100_000
# The figures that are no arrays.
LISTED = ("status", "message", "warnings")

first_byte: Callable[[Any], c_char] = c_char.from_buffer


class Reader:
    """Reads the results of one method from one handle.

    It keeps the places that the library writes to, since making them is most of a short call.
    """

    def __init__(self, method: MethodInfo, handle: int | None) -> None:
        self.method, self.handle = method, handle
        self.components = [(name, COMPONENTS.index(name)) for name in method.components]
        self.real, self.flag, self.count, self.text = c_double(), c_int(), c_size_t(), new_text()
        self.places = addressof(self.real), addressof(self.flag), addressof(self.count)

    def read(self, layout: Layout) -> dict[str, Any]:
        """Return the components, the events and the figures by name."""
        fields = self.read_components(layout)
        features = self.method.features
        is_one = layout.values.ndim == 1 or "image" in features
        channels = range(1 if is_one else layout.channels)
        if "events" in features:
            fields["events"] = [event for j in channels for event in self.read_events(j)]
        if is_one:
            fields.update(self.read_figures(0))
            return fields
        figures = [self.read_figures(j) for j in channels]
        for name in figures[0]:
            values = [own[name] for own in figures]
            fields[name] = values if name in LISTED else np.array(values)
        return fields

    def read_components(self, layout: Layout) -> dict[str, Any]:
        values, samples, channels = layout.values, layout.samples, layout.channels
        copy = (slow if values.size > LONG_COPY else quick).spf_result_component
        shape, kind = (channels, samples) if values.ndim == 2 else (samples,), values.dtype
        step, fields = kind.itemsize // DOUBLE_BYTES, {}
        for name, which in self.components:
            rows = np.empty(shape, kind)
            # This is three times as quick as `rows.ctypes.data`.
            real = addressof(first_byte(rows))
            imaginary = real + DOUBLE_BYTES if step == 2 else None
            if status := copy(
                self.handle, which, real, imaginary, samples, channels, step, step * samples
            ):
                fail(status)
            fields[name] = layout.arrange(rows)
        return fields

    def read_figures(self, channel: int) -> dict[str, Any]:
        handle, real, flag, count = self.handle, self.real, self.flag, self.count
        to_real, to_flag, to_count = self.places
        figures: dict[str, Any] = {}
        check(quick.spf_result_cost(handle, channel, to_real))
        figures["cost"] = real.value
        check(quick.spf_result_gap(handle, channel, to_real))
        figures["gap"] = real.value
        check(quick.spf_result_iterations(handle, channel, to_count))
        figures["iterations"] = count.value
        check(quick.spf_result_converged(handle, channel, to_flag))
        figures["converged"] = flag.value != 0
        check(quick.spf_result_sigma(handle, channel, to_real))
        figures["sigma"] = real.value
        check(quick.spf_result_cutoff(handle, channel, to_real))
        figures["cutoff"] = real.value
        weights = figures["lambda_"] = np.empty(self.method.lambda_count)
        for term in range(len(weights)):
            check(quick.spf_result_lambda(handle, channel, term, to_real))
            weights[term] = real.value
        check(quick.spf_result_status(handle, channel, to_flag, self.text))
        figures["status"] = status_name(flag.value) if flag.value else "ok"
        figures["message"] = in_python_terms(self.text.value) if flag.value else ""
        check(quick.spf_result_warning_count(handle, channel, to_count))
        figures["warnings"] = [self.read_doubt(channel, k) for k in range(count.value)]
        return figures

    def read_doubt(self, channel: int, index: int) -> Doubt:
        check(quick.spf_result_warning(self.handle, channel, index, self.places[1], self.text))
        kind = quick.spf_warning_name(self.flag.value).decode()
        return Doubt(kind, in_python_terms(self.text.value))

    def read_events(self, channel: int) -> list[Event]:
        to_real, to_flag, to_count = self.places
        check(quick.spf_result_event_count(self.handle, channel, to_count))
        events, last = [], c_size_t()
        for index in range(self.count.value):
            which = self.handle, channel, index
            check(quick.spf_result_event(*which, to_count, addressof(last), to_flag, to_real))
            span, size = (self.count.value, last.value + 1), self.real.value
            check(quick.spf_result_event_error(*which, to_real))
            kind: Any = EVENT_KINDS[self.flag.value]
            events.append(Event(channel, *span, kind, size, self.real.value))
        return events


def warn_of_outcomes(fields: dict[str, Any]) -> None:
    """Warn once of each kind of trouble, however many channels have it."""
    is_one = isinstance(fields["status"], str)
    if is_one and fields["converged"] and not fields["warnings"]:
        return
    names = ("status", "message", "converged", "gap", "warnings")
    channels = list(zip(*([fields[name]] if is_one else fields[name] for name in names)))
    troubles: dict[str, list[tuple[int, str]]] = {}
    for j, (status, message, converged, gap, doubts) in enumerate(channels):
        if status != "ok":
            doubts = [Doubt("dead_channel", f"it was not solved and is NaN, because {message}")]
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
