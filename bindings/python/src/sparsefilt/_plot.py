"""Draws a result."""

from collections.abc import Mapping
from datetime import timedelta
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._catalogue import MethodInfo
from ._convert import is_pandas
from ._errors import SparseFiltError
from ._event import Event, Segment
from ._times import SECOND

try:
    from matplotlib import pyplot
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure
except ImportError as problem:
    raise ImportError("plot() needs matplotlib: pip install matplotlib") from problem

PANELS = ("denoised", "corrected", "baseline", "steps", "pulses", "residual")
# A result does not hold its input, but those of each group that it has add up to it.
SUMS = (("denoised", "residual"), ("corrected", "steps", "pulses"), ("baseline", "residual"))
DATA, LINE = "0.7", "#0059a6"
EVENT_COLOURS = {"step": "#d55e00", "pulse": "#009e73", "knot": "#cc79a7"}


def data_of(parts: Mapping[str, NDArray[Any]]) -> Any:
    names = next(names for names in SUMS if names[0] in parts)
    return sum(parts[name] for name in names if name in parts)


def channel_position(like: Any, axis: int, channel: int | str) -> int:
    count = like.shape[1 - axis] if like.ndim == 2 else 1
    labels = list(like.axes[1 - axis]) if is_pandas(like) and like.ndim == 2 else []
    if isinstance(channel, int | np.integer) and -count <= channel < count:
        return int(channel) % count
    if channel in labels:
        return labels.index(channel)
    names = f", or one of {labels}" if labels else ""
    raise SparseFiltError(f"channel is {channel!r}, but must be from 0 to {count - 1}{names}")


def time_of(like: Any, fields: Mapping[str, Any]) -> tuple[NDArray[Any], str]:
    """Return the time of each sample, and its label."""
    axis, rate, times = fields["axis"], fields["sample_rate"], fields.get("times")
    samples = fields.get("offset", 0) + np.arange(like.shape[axis])
    if times is None and is_pandas(like):
        index = like.axes[axis]
        if index.dtype.kind in "iufM" and not np.array_equal(index, samples):
            times = index
    if times is None:
        return (samples / rate, "time (s)") if rate else (samples, "sample")
    label = str(getattr(times, "name", None) or "time")
    if hasattr(times, "to_timestamp"):
        times = times.to_timestamp()
    # Matplotlib draws dates, but no durations.
    if times.dtype.kind == "m" or isinstance(times[0], timedelta):
        return np.asarray(times, "m8[ns]") / SECOND, f"{label} (s)"
    return np.asarray(times), label


def mark_events(panel: Axes, time: NDArray[Any], events: list[Event]) -> None:
    for kind, colour in EVENT_COLOURS.items():
        spans = [time[[e.start, e.stop - 1]] for e in events if e.kind == kind]
        if spans:
            first, last = np.transpose(spans)
            height, where = np.full(len(spans), 0.98), panel.get_xaxis_transform()
            panel.hlines(height, first, last, colors=colour, linewidths=3, transform=where)
            panel.plot(first, height, "v", color=colour, transform=where, label=kind)
        if vague := [e for e in events if e.kind == kind and e.earliest < e.latest]:
            first, last = np.transpose([time[[e.earliest, e.latest]] for e in vague])
            height, where = np.full(len(vague), 0.98), panel.get_xaxis_transform()
            panel.hlines(
                height, first, last, colors=colour, linewidths=9, alpha=0.3, transform=where
            )
    if events:
        panel.legend(loc="lower right", bbox_to_anchor=(1, 1), ncols=2, frameon=False)


def mark_levels(panel: Axes, time: NDArray[Any], segments: list[Segment]) -> None:
    if segments:
        first, last = np.transpose([time[[own.start, own.stop - 1]] for own in segments])
        levels = [own.level for own in segments]
        panel.hlines(levels, first, last, colors=EVENT_COLOURS["step"], linewidths=1.5, zorder=3)


def within(own: Any, offset: int) -> Any:
    """Return a stream's event or segment by its places in a result that begins at `offset`."""
    places = (name for name in ("start", "earliest", "latest") if hasattr(own, name))
    last = max(own.stop - 1 - offset, 0)
    moved = {name: min(max(getattr(own, name) - offset, 0), last) for name in places}
    return own._replace(stop=last + 1, **moved) if offset else own


def draw_images(parts: Mapping[str, NDArray[Any]]) -> Figure:
    images = {"data": data_of(parts), **parts}
    figure = pyplot.figure(figsize=(3 * len(images), 3.4), layout="constrained")
    for panel, (name, image) in zip(figure.subplots(1, len(images)), images.items()):
        panel.imshow(image, cmap="gray")
        panel.set_title(name)
    return figure


def draw(fields: Mapping[str, Any], method: MethodInfo, channel: int | str) -> Figure:
    like, axis = fields[method.components[0]], fields["axis"]
    parts = {name: np.asarray(fields[name]).real for name in PANELS if name in fields}
    if "image" in method.features and like.ndim == 2:
        return draw_images(parts)
    position = channel_position(like, axis, channel)
    if like.ndim == 2:
        parts = {name: part.take(position, 1 - axis) for name, part in parts.items()}
    time, label = time_of(like, fields)
    figure = pyplot.figure(figsize=(10, 1 + 1.4 * len(parts)), layout="constrained")
    panels = figure.subplots(len(parts), sharex=True, squeeze=False)[:, 0]
    panels[0].plot(time, data_of(parts), color=DATA, linewidth=0.8)
    for panel, (name, part) in zip(panels, parts.items()):
        panel.plot(time, part, color=LINE, linewidth=0.9)
        panel.set_ylabel(name)
        panel.margins(x=0.005)
    has_corners = fields.get("tested") and "corners" in fields
    events = fields.get("corners" if has_corners else "events", [])
    offset, segments = fields.get("offset", 0), fields.get("segments", [])
    mark_events(panels[0], time, [within(e, offset) for e in events if e.channel == position])
    mark_levels(panels[0], time, [within(s, offset) for s in segments if s.channel == position])
    panels[-1].set_xlabel(label)
    return figure
