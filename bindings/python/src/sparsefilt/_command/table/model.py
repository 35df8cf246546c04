"""What passes between the stages of reading a table."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ..._convert import Array
from ..spacing import Spacing

# A workbook's numbers come as floats. All else is text.
Cell: TypeAlias = str | float
# Dates, or times since midnight.
Moments: TypeAlias = NDArray[np.datetime64 | np.timedelta64]

FEWEST_SAMPLES = 5


@dataclass(frozen=True)
class Hints:
    """What the user has said of the file, under the names of the options."""

    column: list[str]
    missing: list[str]
    time: str | None
    no_time: bool
    sample_rate: float | None
    sheet: str | None
    variable: str | None
    channels: str | None
    header_line: int | None
    separator: str | None
    decimal: str | None
    date_order: str | None
    encoding: str | None


@dataclass
class Grid:
    """The rows of cells in a file, each with the number by which the user can find it."""

    rows: list[list[Cell]]
    numbers: list[int]
    word: str = "line"
    separator: str | None = None
    # The decimal mark that is usual in such a file.
    decimal: str = "."
    # In a long table one row stands for a run of ordinary ones on the next lines. By its number,
    # these are the columns of the run, itself included.
    runs: dict[int, list[list[Cell]]] = field(default_factory=dict)

    def lines(self, row: int) -> range:
        """Return the numbers of the rows that one stands for."""
        number = self.numbers[row]
        return range(number, number + len(self.runs.get(number, [[""]])[0]))

    def column(self, rows: Iterable[int], j: int) -> list[Cell]:
        """Return the cells of a column, in all that these rows stand for."""
        cells: list[Cell] = []
        for k in rows:
            if run := self.runs.get(self.numbers[k]):
                cells += run[j] if j < len(run) else [""] * len(run[0])
            else:
                cells.append(self.rows[k][j] if j < len(self.rows[k]) else "")
        return cells

    def in_full(self) -> "Grid":
        """Return the grid with every row for itself."""
        rows: list[list[Cell]] = []
        for number, row in zip(self.numbers, self.rows):
            rows += map(list, zip(*self.runs[number])) if number in self.runs else [row]
        numbers = [number for k in range(len(self.rows)) for number in self.lines(k)]
        return replace(self, rows=rows, numbers=numbers, runs={})


@dataclass(eq=False)
class Field:
    """A column of the table. Its `values` come once its `cells` have been read as numbers."""

    name: str
    cells: list[Cell] = field(default_factory=list)
    unit: str = ""
    is_named: bool = True
    values: Array | None = None
    # Why it has no values although it is mostly numbers.
    fault: str = ""

    @property
    def title(self) -> str:
        return f"{self.name} ({self.unit})" if self.unit else self.name


@dataclass
class Body:
    """The columns of a table, without the titles and totals around them."""

    fields: list[Field]
    numbers: Sequence[int]
    word: str = "line"
    decimal: str = "."
    notes: list[str] = field(default_factory=list)
    # The numbers of the empty rows that were skipped within it.
    blanks: list[int] = field(default_factory=list)

    def place(self, row: int, column: Field) -> str:
        return f'{self.word} {self.numbers[row]} of "{column.name}"'

    def if_header(self, row: int) -> str:
        """Return one more remedy for a fault in `row`, if it is near enough to the top."""
        if self.word == "sample" or row >= FEWEST_SAMPLES:
            return ""
        number = self.numbers[row]
        return f". If {self.word} {number} is not a sample, give --header-line {number}"


class Time(NamedTuple):
    """When each sample was taken. Dates and times of day keep their spelling, in `texts`.

    That is in UTF-8, as a million strings would take four times the memory.
    """

    name: str
    title: str
    values: Array
    spacing: Spacing
    texts: NDArray[np.bytes_] | None = None
    is_count: bool = False
    moments: Moments | None = None

    def at(self, sample: int) -> float | str:
        if self.texts is not None:
            return str(self.texts[sample].decode())
        value = float(self.values[sample])
        return int(value) if self.is_count else value


class Table(NamedTuple):
    """A table as it was understood: `values` has a row for each time and a column for each name."""

    names: list[str]
    titles: list[str]
    values: Array
    time: Time
    notes: list[str]
