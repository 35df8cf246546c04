"""Events in the terms of the file that they came from."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any, NamedTuple

from numpy.typing import NDArray

from .._event import Event, Kind
from .messages import counted
from .spacing import Spacing
from .spreadsheet import Column

# The columns of the events of decompose, and of those of correct_motion.
COLUMNS = ("channel", "start", "stop", "kind", "size", "error", "first_sample", "last_sample")
COLUMNS_OF_TESTED = (*COLUMNS, "probability", "earliest", "latest")
COLUMNS_OF_MOTION = (*(name for name in COLUMNS if name != "error"), "severity")


class Listed(NamedTuple):
    """A row of the events table. `start` and `stop` are the times of its first and last sample.

    `earliest` and `latest` are times too. Their samples are the `onset`, which is no column.
    """

    channel: str
    start: float | str
    stop: float | str
    kind: Kind
    size: float
    error: float
    first_sample: int
    last_sample: int
    probability: float
    earliest: float | str
    latest: float | str
    onset: tuple[int, int]
    severity: float


def listed(
    events: Iterable[Event],
    names: Sequence[str],
    spacing: Spacing,
    time_of: Callable[[int], float | str],
) -> list[Listed]:
    rows = []
    for e in events:
        first, last = spacing.span(e.start, e.stop)
        onset = spacing.span(e.earliest, e.latest + 1)
        rows.append(row_of(e, names[e.channel], (first, last), onset, time_of))
    return rows


def row_of(
    event: Event,
    name: str,
    span: tuple[int, int],
    onset: tuple[int, int],
    time_of: Callable[[int], float | str],
) -> Listed:
    """`span` has the event's first and last row, and `onset` those between which it starts."""
    start, stop, earliest, latest = map(time_of, span + onset)
    figures = event.kind, event.size, event.error
    return Listed(
        name,
        start,
        stop,
        *figures,
        *span,
        event.probability,
        earliest,
        latest,
        onset,
        event.severity,
    )


def columns_of(
    events: Sequence[Listed],
    names: Sequence[str] = COLUMNS_OF_TESTED,
    moments: NDArray[Any] | None = None,
) -> list[Column]:
    """`moments` has the date or time of each sample."""
    cells = {name: [getattr(event, name) for event in events] for name in names}
    onsets, dated = [event.onset for event in events], {}
    if moments is not None:
        dated["start"] = moments[[event.first_sample for event in events]]
        dated["stop"] = moments[[event.last_sample for event in events]]
        dated["earliest"], dated["latest"] = (moments[[own[k] for own in onsets]] for k in (0, 1))
    return [Column(name, own, name == "channel", dated.get(name)) for name, own in cells.items()]


def tally(events: Sequence[Listed]) -> str:
    steps = sum(event.kind == "step" for event in events)
    if not events:
        return "no steps or pulses"
    return f"{counted(steps, 'step')} and {counted(len(events) - steps, 'pulse')}"
