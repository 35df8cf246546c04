"""Cuts the table out of a file's rows, as named columns of equal length."""

from array import array
from bisect import bisect
from itertools import chain

from ..._fnirs import some_of
from .. import limits
from ..messages import Refusal, counted, quoted
from .cells import Kind, first_cell, kind_of, missing_words
from .foot import data_rows
from .header import could_name, header_rows, is_comment, named_fields
from .model import FEWEST_SAMPLES, Body, Cell, Grid, Hints
from .orientation import runs_across, transposed
from .pattern import Pattern
from .start import find_start


def check_widths(grid: Grid, kept: list[int], width: int, pattern: Pattern) -> None:
    """Refuse a line with a separator too many, or too few to show which cell is missing."""
    for k in kept if grid.separator else ():
        row = grid.rows[k]
        is_long = first_cell(row[width:]) != "" and any(
            j not in pattern.kinds for j, _ in pattern.values_in(row)
        )
        if is_long or grid.separator == " " and len(row) < width:
            raise Refusal(
                f"line {grid.numbers[k]} has {counted(len(row), 'cell')} where the table has "
                f"{width}, so its numbers may be in the wrong columns. Mend it, or give --separator"
            )


def table_width(grid: Grid, top: int, kept: list[int], pattern: Pattern) -> int:
    widest = max(len(grid.rows[k]) for k in kept)
    header = next((row for row in reversed(grid.rows[:top]) if pattern.is_names(row)), [])
    if not grid.separator:
        return widest
    if grid.separator == " ":
        return pattern.width
    width = max(pattern.width, len(header))
    # Without names, channels of unequal length make the first lines the longest.
    return width if header else max(width, len(grid.rows[kept[0]]))


def align_header(grid: Grid, top: int, row: list[Cell], pattern: Pattern) -> None:
    """Deal with a header that has fewer cells than `row`, the first of the data."""
    header = grid.rows[top - 1] if top else []
    count = max(pattern.kinds) + 1
    if not grid.separator or not 0 < len(header) < count or is_comment(header):
        return
    is_labelled = kind_of(row[0]) == Kind.TEXT or row[0] == "1" and grid.rows[top + 1][:1] == ["2"]
    if len(header) == count - 1 and is_labelled:
        # R gives the column of row names no cell in the header.
        header.insert(0, "")
    elif (
        len(header) > 1
        and grid.separator == ","
        and not any("." in str(c) for c in header[1:] + row)
    ):
        raise Refusal(
            f"line {grid.numbers[top - 1]} has {len(header)} names, but the next has {count} "
            "numbers. If commas are both separator and decimal mark, save it with semicolons"
        )


def pattern_of(grid: Grid, hints: Hints) -> Pattern:
    """Return the pattern of the rows under the line of names, or of all if that was not given."""
    below = grid.rows[bisect(grid.numbers, hints.header_line or 0) :]
    return Pattern(below if any(below) else grid.rows, missing_words(hints.missing))


def find_body(grid: Grid, hints: Hints) -> Body:
    pattern = pattern_of(grid, hints)
    if runs_across(grid, pattern, hints):
        grid = transposed(grid.in_full(), pattern)
        pattern = pattern_of(grid, hints)
    top, may_have_names = find_start(grid, pattern, hints)
    kept, left = data_rows(grid, top, pattern)
    if not grid.runs.keys() <= {grid.numbers[k] for k in kept}:
        return find_body(grid.in_full(), hints)
    numbers = array("q", chain.from_iterable(map(grid.lines, kept)))
    if len(kept) < FEWEST_SAMPLES:
        raise Refusal(
            f"it has {counted(len(kept), grid.word)} of numbers, and needs {FEWEST_SAMPLES}. If time "
            "runs across, give --channels rows"
        )
    if may_have_names:
        align_header(grid, top, grid.rows[kept[0]], pattern)
    width = table_width(grid, top, kept, pattern)
    limits.check_size(width, limits.TABLE_COLUMNS, "columns")
    limits.check_size(width * len(numbers), limits.TABLE_CELLS, "cells")
    check_widths(grid, kept, width, pattern)
    head = grid.rows[:top] if may_have_names else []
    above = header_rows(head, width, grid.separator, hints.header_line is not None)
    fields = named_fields(above, [j for j in pattern.kinds if j < width], width)
    for j, field in enumerate(fields):
        field.cells = grid.column(kept, j)
    body = Body(fields, numbers, grid.word, grid.decimal)
    body.blanks = [grid.numbers[k] for k in range(kept[0], kept[-1]) if not grid.rows[k]]
    if hints.header_line is None:
        has_names = any(field.is_named for field in fields)
        if not may_have_names or top and not has_names and could_name(grid.rows[top - 1], width):
            number = grid.numbers[top - 1]
            body.notes.append(
                f"{grid.word} {number} was taken as details. If it has names, give "
                f"--header-line {number}"
            )
        # Numbers above the names are details of the recording, but may have been meant as data.
        left = [k for k in range(top - 1) if pattern.is_complete(grid.rows[k])] + left
    if left:
        which = [
            f"{grid.word} {grid.numbers[k]} ({quoted(first_cell(grid.rows[k]))})" for k in left
        ]
        body.notes.append(f"left out {some_of(which)}: not a sample")
    return body
