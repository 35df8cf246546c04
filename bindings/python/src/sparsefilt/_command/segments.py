"""Segments in the terms of the table that they came from."""

from collections.abc import Iterable, Sequence

import numpy as np

from .._event import Segment
from .spacing import Spacing
from .spreadsheet import Column
from .table import Table

HEADS = ("channel", "start", "stop", "level", "error", "first_sample", "last_sample")


def on_rows(segments: Iterable[Segment], spacing: Spacing) -> list[Segment]:
    """Count the segments in the table's rows. One that lies wholly in a gap has none."""
    moved = []
    for segment in segments:
        start, stop = np.searchsorted(spacing.slots, [segment.start, segment.stop]).tolist()
        if start < stop:
            moved.append(segment._replace(start=start, stop=stop))
    return moved


def segment_columns(table: Table, segments: Sequence[Segment]) -> list[Column]:
    first, last = [own.start for own in segments], [own.stop - 1 for own in segments]
    names = [table.names[own.channel] for own in segments]
    times = (list(map(table.time.at, rows)) for rows in (first, last))
    levels = [own.level for own in segments], [own.error for own in segments]
    moments = table.time.moments
    dated = {} if moments is None else {"start": moments[first], "stop": moments[last]}
    cells = zip(HEADS, [names, *times, *levels, first, last], strict=True)
    return [Column(head, own, head == "channel", dated.get(head)) for head, own in cells]
