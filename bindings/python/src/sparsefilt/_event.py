"""The events and segments of a result."""

import math
from collections.abc import Iterable
from typing import Any, Literal, NamedTuple, Self, TypeAlias

from ._collector import paused

Kind: TypeAlias = Literal["step", "pulse", "knot"]


class Items(NamedTuple):
    """What an event unpacks into. Programs count on these six, so a new field is no item."""

    channel: int
    start: int
    stop: int
    kind: Kind
    size: float
    error: float


class Event(Items):
    """A step, a pulse or a knot.

    It unpacks and compares as the named tuple of its first six attributes. ``_asdict()`` adds the
    others, where they are known.

    Attributes
    ----------
    channel : int
        The position of its channel, from 0.
    start, stop : int
        ``y[start:stop]`` is its span.
    kind : {"step", "pulse", "knot"}
        A step moves the level for good, and a pulse returns to it.
    size : float
        A step's height, a pulse's peak or a knot's change, with its sign.
    error : float
        The standard error of `size`, or NaN if the method gives none.
    probability : float
        That there is an event of this kind here, or NaN if the method gives none.
    earliest, latest : int
        The first and last sample at which it may start, at 95%. Without a probability, both are
        `start`.
    time
        Its start, by `times` or a pandas index and of their type, or in seconds with a sample rate.
        With none of those it is `start`.
    apex, width : float
        The place of a peak's top, and its width at half height, along the same axis. Dates count in
        seconds from the first. Only `beads` gives these and the next two. Elsewhere they are NaN.
    area, area_error : float
        Its area above the baseline, and the standard error of that.
    severity : float
        How much of a movement is left after `correct_motion`, in deviations of the corrected
        signal's swings. Elsewhere it is NaN.
    """

    def __new__(
        cls,
        channel: int,
        start: int,
        stop: int,
        kind: Kind,
        size: float,
        error: float,
        probability: float | None = None,
        earliest: int | None = None,
        latest: int | None = None,
        time: Any = None,
        apex: float | None = None,
        area: float | None = None,
        area_error: float | None = None,
        width: float | None = None,
        severity: float | None = None,
    ) -> Self:
        event = super().__new__(cls, channel, start, stop, kind, size, error)
        others = {"probability": probability, "earliest": earliest, "latest": latest, "time": time}
        others |= {"apex": apex, "area": area, "area_error": area_error, "width": width}
        others["severity"] = severity
        vars(event).update({name: value for name, value in others.items() if value is not None})
        return event

    @property
    def probability(self) -> float:
        return float(vars(self).get("probability", math.nan))

    @property
    def earliest(self) -> int:
        return int(vars(self).get("earliest", self.start))

    @property
    def latest(self) -> int:
        return int(vars(self).get("latest", self.start))

    @property
    def time(self) -> Any:
        return vars(self).get("time", self.start)

    @property
    def apex(self) -> float:
        return float(vars(self).get("apex", math.nan))

    @property
    def area(self) -> float:
        return float(vars(self).get("area", math.nan))

    @property
    def area_error(self) -> float:
        return float(vars(self).get("area_error", math.nan))

    @property
    def width(self) -> float:
        return float(vars(self).get("width", math.nan))

    @property
    def severity(self) -> float:
        return float(vars(self).get("severity", math.nan))

    def _asdict(self) -> dict[str, Any]:
        return super()._asdict() | vars(self)

    def _replace(self, /, **changes: Any) -> Self:
        return type(self)(**self._asdict() | changes)

    __replace__ = _replace

    def __repr__(self) -> str:
        fields = ", ".join(f"{name}={value!r}" for name, value in self._asdict().items())
        return f"{type(self).__name__}({fields})"


def many_events(items: Iterable[tuple[Any, ...]], others: dict[str, list[Any]]) -> list[Event]:
    """Make events several times as fast as their constructor. `others` has their further attributes."""
    with paused():
        events = [tuple.__new__(Event, own) for own in items]
        for name, values in others.items():
            for event, value in zip(events, values):
                event.__dict__[name] = value
    return events


class Segment(NamedTuple):
    """A stretch between steps.

    Attributes
    ----------
    channel : int
        The position of its channel, from 0.
    start, stop : int
        ``y[start:stop]`` is its span.
    level : float
        The signal's mean level there, outliers apart.
    error : float
        The standard error of `level`.
    """

    channel: int
    start: int
    stop: int
    level: float
    error: float
