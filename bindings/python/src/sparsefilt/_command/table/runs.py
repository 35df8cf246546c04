"""Abridges a long table, so that its layout is worked out from few of its rows."""

from collections.abc import Iterable
from itertools import islice

from .cells import Kind, first_cell, kind_of
from .foot import is_summary
from .header import is_comment
from .model import Cell, Grid

# The rows of a run. No rule of the layout looks further than this from an unusual row.
RUN = 500
NUMERIC = frozenset("+-.0123456789")


def is_ordinary(row: list[Cell]) -> bool:
    """Say whether a row is surely no comment, heading or total."""
    label = str(first_cell(row))
    if not label or is_comment(row) or is_summary(label) or label.startswith("["):
        return False
    return any(str(cell)[:1] in NUMERIC for cell in row) or kind_of(label) == Kind.MISSING


def is_run(numbers: tuple[int, ...], rows: tuple[list[Cell], ...]) -> bool:
    """Say whether rows are all ordinary, of one width, and on one line after another."""
    if numbers[-1] - numbers[0] != RUN - 1 or len(rows) < RUN or len(set(map(len, rows))) > 1:
        return False
    # The height of the grid must still show that it is higher than it is wide.
    if not 0 < len(rows[0]) < RUN:
        return False
    return all(is_ordinary(row) for row in rows if str(row[0])[:1] not in NUMERIC)


def gather(records: Iterable[tuple[int, list[Cell]]], grid: Grid) -> Grid:
    """Add numbered rows to `grid`. A run between two others is abridged to its first row."""
    records, in_a_row = iter(records), 0
    while block := list(islice(records, RUN)):
        numbers, rows = zip(*block)
        in_a_row = in_a_row + 1 if is_run(numbers, rows) else 0
        if in_a_row > 2:
            grid.runs[grid.numbers[-RUN]] = list(map(list, zip(*grid.rows[-RUN:])))
            del grid.rows[1 - RUN :], grid.numbers[1 - RUN :]
        grid.rows += rows
        grid.numbers += numbers
    return grid
