"""Reads the rows of a table that is still being written."""

import csv
import math
from collections.abc import Callable
from contextlib import suppress
from typing import TypeAlias

import numpy as np

from ..._convert import Array
from ..messages import Refusal, counted, quoted
from .cells import Kind, first_cell, kind_of, main_kind, missing_words, plain
from .choice import choose
from .dates import BadStamp, read_stamps
from .foot import is_summary
from .header import is_comment
from .layout import find_body
from .model import Body, Field, Hints
from .numbers import MARKS, SIMPLE, read_cell, read_cells, read_numbers, without_codes
from .text import read_text, split_line
from .timeline import find_time, is_dated

Label: TypeAlias = float | str

# So many lines show the layout.
HEAD = 100


def decimal_mark(body: Body, hints: Hints) -> str:
    """Return the mark with which the columns have been read, or the usual one if any would do."""

    def fits(field: Field, mark: str) -> bool:
        reading = read_cells(field.cells, mark, missing_words(hints.missing))
        return field.values is None or np.array_equal(reading, field.values, equal_nan=True)

    marks = MARKS[hints.decimal] if hints.decimal else body.decimal + ".,"
    return max(marks, key=lambda mark: sum(fits(field, mark) for field in body.fields))


class Feed:
    """The layout of a table's first lines, by which all of its rows are read.

    `note` is told what the user should know, and `fault` each cell or line that cannot be read.
    """

    def __init__(
        self,
        head: list[str],
        hints: Hints,
        note: Callable[[str], None],
        fault: Callable[[str], None],
    ) -> None:
        grid = read_text("\n".join(head), hints)
        body = find_body(grid, hints)
        read_numbers(body, hints)
        self.hints, self.note, self.fault = hints, note, fault
        self.missing, self.mark = missing_words(hints.missing), decimal_mark(body, hints)
        self.separator, self.width = str(grid.separator), len(body.fields)
        self.first_line, self.line = body.numbers[0], 0
        fields, names = body.fields, [field.name for field in body.fields]
        wanted = [
            fields[j] for j in dict.fromkeys(choose(c, names, "column") for c in hints.column)
        ]
        candidates, times = find_time(body, wanted, hints)
        channels = wanted or [f for f in fields if f not in times and self.is_channel(f, body)]
        for field in channels + candidates[:1]:
            if field.fault:
                raise Refusal(field.fault)
        if not channels:
            raise Refusal("it has no column of signal")
        self.names, self.columns = [f.name for f in channels], list(map(fields.index, channels))
        self.units: dict[int, str] = {}
        self.time = candidates[0] if candidates else None
        # The date and the time of day may each have a column.
        clock = candidates[:1] if self.time in (*fields, None) else filter(is_dated, times)
        self.clock = list(map(fields.index, clock))
        self.is_dated = bool(self.time and (self.time.values is None or is_dated(self.time)))
        self.last: list[Label] = []
        self.step = math.nan
        if self.time:
            cells = zip(*(field.cells for field in fields))
            labels = [self.label(list(map(str, row))) for row in cells]
            steps = self.steps([label for label in labels if label is not None])
            self.step = float(np.median(steps[0])) if steps else 0.0
        for text in body.notes:
            # The rows are judged again as they are read.
            if not text.endswith("not a sample"):
                note(text)

    def is_channel(self, field: Field, body: Body) -> bool:
        """A column with a name and no samples may be a channel that has yet to come alive."""
        kind = main_kind(field.cells, self.missing)
        if kind in (Kind.TEXT, Kind.STAMP):
            body.notes.append(f"left out the column {quoted(field.name)}: it holds text")
        is_marked = first_cell(field.cells) != ""
        return kind == Kind.NUMBER or kind == Kind.MISSING and (field.is_named or is_marked)

    def label(self, cells: list[str]) -> Label | None:
        """Return a row's time, or None if it has none."""
        text = " ".join(plain(cells[j]) for j in self.clock if j < len(cells))
        if not self.is_dated:
            number = read_cell(text, self.mark)
            return number[0] if number else None
        return text if kind_of(text) in (Kind.STAMP, Kind.NUMBER) else None

    def steps(self, labels: list[Label]) -> list[Array]:
        """Return the steps between the times, for each way in which their dates can be read."""
        if len(labels) < 2:
            return []
        if not self.is_dated:
            return [np.diff(labels)]
        try:
            readings = read_stamps(list(map(str, labels)), self.hints.date_order)
        except BadStamp:
            return [np.full(len(labels) - 1, np.inf)]
        return [np.diff(reading.seconds) for reading in readings]

    def check_spacing(self, labels: list[Label]) -> None:
        """Say, once, that the rows are not evenly spaced."""
        if math.isnan(self.step):
            return
        labels, self.last = self.last + labels, labels[-1:] or self.last
        uneven = [~(abs(steps - self.step) < abs(self.step) / 2) for steps in self.steps(labels)]
        if uneven and all(own.any() for own in uneven):
            self.step = math.nan
            after = labels[max(int(own.argmax()) for own in uneven)]
            self.note(
                f"the times are not evenly spaced, first after {after}. A stream takes its rows as "
                "if they were, so a slow change across a long wait may come out as a step"
            )

    def number(self, cell: str, channel: int) -> float:
        if self.units.get(channel) == "" and SIMPLE[self.mark].fullmatch(cell):
            with suppress(ValueError):
                if abs(value := float(cell.replace(",", "."))) < 1e140:
                    return value
        if plain(cell).lower() in self.missing:
            return math.nan
        read = read_cell(cell, self.mark)
        if read and abs(read[0]) < 1e140 and self.units.setdefault(channel, read[1]) == read[1]:
            return read[0]
        self.fault(
            f"line {self.line} of {quoted(self.names[channel])} is {quoted(cell)}, which is not a "
            "number like those before it. It was taken as missing"
        )
        return math.nan

    def samples(self, cells: list[str]) -> list[float]:
        if first_cell(cells[self.width :]) != "" or len(cells) <= max(self.columns):
            self.fault(
                f"line {self.line} has {counted(len(cells), 'cell')} where the table has "
                f"{self.width}. Its samples were taken as missing"
            )
            return [math.nan] * len(self.columns)
        return [self.number(cells[j], channel) for channel, j in enumerate(self.columns)]

    def read(self, lines: list[str]) -> tuple[list[Label], Array]:
        """Return the times of the rows in the next lines, if they have any, and their samples."""
        labels, rows = [], []
        for line in lines:
            self.line += 1
            if self.line < self.first_line or not line.strip(" "):
                continue
            try:
                cells = split_line(line, self.separator)
            except csv.Error:
                cells = [line]
            if is_comment(list(cells[:1])):
                continue
            label = self.label(cells) if self.time else 0.0
            is_bare = label is None and all(kind_of(cell) != Kind.NUMBER for cell in cells)
            if is_bare or is_summary(first_cell(cells)):
                if first_cell(cells) != "":
                    self.note(f"left out line {self.line} ({quoted(line)}): not a sample")
                continue
            if label is None:
                self.fault(f"line {self.line} has no time. Its samples were taken all the same")
                label = "" if self.is_dated else math.nan
            labels.append(label)
            rows.append(self.samples(cells))
        self.check_spacing(labels)
        values = np.array(rows, float).reshape(len(rows), len(self.columns))
        return labels if self.time else [], without_codes(values, self.hints)
