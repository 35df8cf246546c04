"""``sparsefilt decompose``, whose work ``find-steps`` and ``beads`` share."""

import dataclasses
import warnings
from argparse import Namespace
from collections.abc import Iterable
from functools import partial
from pathlib import Path
from typing import BinaryIO

from .._convert import Array
from .._errors import SparseFiltWarning
from .._result import Result
from .._solver import solve_once
from .events import Listed, columns_of, listed, tally
from .messages import say
from .outputs import Outputs
from .pictures import draw_parts, save
from .segments import on_rows, segment_columns
from .spreadsheet import Column, check_fit, is_workbook, write_table
from .summary import report_outcomes, shown, summary, with_error
from .table import Hints, Table, read_table

COMPONENTS = ("baseline", "steps", "pulses", "residual", "denoised", "corrected")
# The summary gives an event's probability below this, and the range of its start beyond this many samples.
SURE, SHARP = 0.99, 2


def solve(table: Table, method: str, keywords: dict[str, object]) -> Result:
    spacing = table.time.spacing
    times = None if spacing.is_even else table.time.values
    with warnings.catch_warnings():
        # They are given afterwards, with the channels' names.
        warnings.simplefilter("ignore", SparseFiltWarning)
        return solve_once(
            method, spacing.spread(table.values), 0, True, {"times": times} | keywords
        )


def table_named(options: Namespace) -> Table:
    hints = Hints(**{hint.name: getattr(options, hint.name) for hint in dataclasses.fields(Hints)})
    return read_table(options.input, hints)


def parts_of(table: Table, result: Result, names: Iterable[str]) -> dict[str, Array]:
    """Return the data and these components, on the table's rows."""
    rows = table.time.spacing.slots if table.time.spacing.gaps else slice(None)
    return {"data": table.values} | {name: getattr(result, name)[rows] for name in names}


def write_parts(path: Path, table: Table, parts: dict[str, Array], file: BinaryIO) -> None:
    time = table.time
    numbers = time.values.astype(int) if time.is_count else time.values
    times = numbers if time.texts is None else time.texts
    columns = [
        Column(f"{name}_{part}", values[:, j])
        for j, name in enumerate(table.names)
        for part, values in parts.items()
    ]
    write_table(path, [Column(time.name, times, moments=time.moments), *columns], file)


def describe(event: Listed) -> str:
    size = with_error(event.size, event.error)
    place = f"from {shown(event.start)} to {shown(event.stop)}"
    if event.first_sample == event.last_sample:
        place = f"at {shown(event.start)}"
    if event.onset[1] - event.onset[0] > SHARP:
        place += f", starting between {shown(event.earliest)} and {shown(event.latest)}"
    if event.probability < SURE:
        place += f", probability {event.probability:.2f}"
    return f"  {event.kind:5}  {size}  {place}"


def run(options: Namespace) -> bool:
    return split(options, "decompose", {}, None)


def split(
    options: Namespace, method: str, keywords: dict[str, object], segments_path: Path | None
) -> bool:
    """Run `method` on a table, with its own `keywords` beside the options of ``decompose``."""
    outputs = Outputs([options.input], options.force)
    outputs.claim(options.output, options.events, options.plot, segments_path)
    table = table_named(options)
    if not any(map(is_workbook, [options.output, options.events, segments_path])):
        # Only a workbook needs them, and the solve needs the memory.
        table = table._replace(time=table.time._replace(moments=None))
    for note in table.notes:
        say(f"note: {note}")
    check_fit(options.output, len(table.values), 1 + len(table.names) * (1 + len(COMPONENTS)))
    result, time = (
        solve(table, method, keywords | {"false_alarms": options.false_alarms}),
        table.time,
    )
    parts = parts_of(table, result, COMPONENTS)
    events = listed(result.events, table.names, time.spacing, time.at)
    by_channel: list[list[Listed]] = [[] for _ in table.names]
    for event, row in zip(result.events, events):
        by_channel[event.channel].append(row)
    segments = on_rows(getattr(result, "segments", []), time.spacing)
    written = outputs.write(
        {
            options.output: partial(write_parts, options.output, table, parts),
            options.events: partial(
                write_table, options.events, columns_of(events, moments=time.moments)
            ),
            segments_path: lambda file: write_table(
                options.segments, segment_columns(table, segments), file
            ),
            options.plot: partial(
                save, options.plot, partial(draw_parts, table, parts, by_channel, segments)
            ),
        }
    )
    lines = summary(
        table,
        result,
        by_channel,
        tally=tally,
        size=lambda event: event.size,
        describe=describe,
        flag="--events",
    )
    print(*lines, *(f"Wrote {path}" for path in written), sep="\n")
    return report_outcomes(table, result)
