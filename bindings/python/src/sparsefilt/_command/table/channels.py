"""Decides which columns of a table are channels, and which of its rows are samples."""

import numpy as np

from ..._convert import Array
from ..._fnirs import some_of
from ..messages import Refusal, counted, quoted
from .axis import is_monotonic
from .cells import Kind, first_cell, kind_of
from .choice import choose
from .model import FEWEST_SAMPLES, Body, Field, Hints, Table, Time
from .numbers import read_numbers, without_codes
from .timeline import Rows, counted_time, find_time, has_time, read_time

MIDNIGHT = ("0:00:00", "00:00:00")


def why_not(field: Field) -> str:
    """Return why a column that is not the time is no channel, or "" if it is one."""
    if field.values is None and not field.fault:
        texts = (cell for cell in field.cells if kind_of(cell) not in (Kind.MISSING, Kind.NUMBER))
        example = next(texts, "")
        return f"it holds text, such as {quoted(example)}" if example else "it has no numbers"
    if field.values is None:
        count = sum(kind_of(cell) == Kind.NUMBER for cell in field.cells)
    else:
        count = int(np.sum(~np.isnan(field.values)))
    # People work out means and the like in the empty cells beside a table.
    if count < FEWEST_SAMPLES or not field.is_named and count < len(field.cells) / 10:
        return f"it has only {counted(count, 'number')}"
    if field.fault:
        raise Refusal(field.fault)
    return ""


def pick_channels(body: Body, wanted: list[Field], times: list[Field], hints: Hints) -> list[Field]:
    channels = []
    for field in wanted or [f for f in body.fields if f not in times]:
        if field.values is not None:
            field.values = without_codes(field.values, hints)
        if not (reason := why_not(field)):
            channels.append(field)
        elif wanted:
            raise Refusal(f"the column {quoted(field.name)} is no signal: {reason}")
        elif field.is_named or first_cell(field.cells) != "":
            body.notes.append(f"left out the column {quoted(field.name)}: {reason}")
    if not channels:
        taken = [f"{quoted(field.name)} was taken as time" for field in times]
        raise Refusal(f"it has no column of signal: {some_of(taken + body.notes)}")
    return channels


def is_total(values: Array) -> bool:
    """Say whether the last row is the sum of the others, and too far from them to be a sample."""
    rest, last = values[:-1], values[-1]
    is_summed = ~np.isnan(last) & ~np.isnan(rest).all(axis=0)
    rest, last = rest[:, is_summed], last[is_summed]
    is_sum = np.allclose(np.nansum(rest, axis=0), last, rtol=1e-4, atol=0)
    return bool(is_sum and np.any(np.abs(last) > 2 * np.nanmax(np.abs(rest), axis=0)))


def timed_rows(body: Body, field: Field, values: Array, hints: Hints) -> tuple[Time, Rows]:
    present = has_time(field)
    is_empty = np.isnan(values).sum(axis=1) == values.shape[1]
    rows = np.flatnonzero(present | ~is_empty)
    # A plate reader that was stopped early fills its table up with empty rows at 0:00:00.
    while (
        field.cells and len(rows) > 2 and is_empty[rows[-1]] and field.cells[rows[-1]] in MIDNIGHT
    ):
        rows = rows[:-1]
    # Totals without a label have no time either. Many such rows are samples that lost theirs.
    untimed = next((k for k, row in enumerate(reversed(rows)) if present[row]), len(rows))
    end = len(rows) - untimed * (untimed <= min(FEWEST_SAMPLES, len(rows) - 2))
    totals = rows[end:]
    time, rows = read_time(body, field, rows[:end], present, hints)
    if totals.size:
        which = some_of([str(body.numbers[row]) for row in totals])
        body.notes.append(f"left out {body.word} {which}: it has no time")
    if rows[0] > rows[-1]:
        body.notes.append("time runs backwards, so the rows were turned round")
    return time, rows


def counted_rows(body: Body, values: Array, hints: Hints) -> tuple[Time, Rows]:
    count = len(values)
    if body.word != "sample" and is_total(values):
        body.notes.append(f"left out {body.word} {body.numbers[-1]}: it is the sum of the others")
        count -= 1
    if body.word != "sample" and np.isnan(values[0]).all():
        body.notes.append(f"{body.word} {body.numbers[0]} was taken as a missing first sample")
    if body.blanks:
        which = some_of(list(map(str, body.blanks)))
        body.notes.append(f"skipped the empty {body.word} {which}. Write NaN for a missing sample")
    return counted_time(count, hints.sample_rate), np.arange(count)


def table_of(body: Body, hints: Hints) -> Table:
    read_numbers(body, hints)
    names = [field.name for field in body.fields]
    wanted = [
        body.fields[j] for j in dict.fromkeys(choose(c, names, "column") for c in hints.column)
    ]
    candidates, times = find_time(body, wanted, hints)
    channels = pick_channels(body, wanted, times, hints)
    values = np.column_stack([field.values for field in channels if field.values is not None])
    for row, j in np.argwhere(np.isinf(values))[:1]:
        raise Refusal(f"{body.place(row, channels[j])} is infinite. To skip it, give --missing inf")
    refusals = []
    for field in candidates:
        try:
            time, rows = timed_rows(body, field, values, hints)
            break
        except Refusal as refusal:
            refusals.append(refusal)
    else:
        if refusals:
            raise refusals[0]
        time, rows = counted_rows(body, values, hints)
    if unused := [
        quoted(f.name) for f in times if f" {f.name} " not in f" {time.title} " and not wanted
    ]:
        body.notes.append(f"left out {some_of(unused)}: it counts time or rows")
    is_told = hints.column or hints.time or hints.no_time or hints.sample_rate
    is_counted = (
        time.texts is None and np.all(np.diff(time.values) == 1) and time.values[0] in (0, 1)
    )
    if is_counted and not is_told and len(channels) > 1 and is_monotonic(values[:, 0]):
        name = quoted(channels[0].name)
        body.notes.append(f"{name} was taken as a signal. If it is the axis, give --time {name}")
    titles = [field.title for field in channels]
    notes = body.notes + time.spacing.notes(takes_times=True)
    return Table([field.name for field in channels], titles, values[rows], time, notes)
