"""Splits text into cells."""

import csv
import re
from collections.abc import Iterable, Iterator
from functools import partial
from itertools import pairwise
from statistics import median_high
from typing import Any

from .. import limits
from ..arguments import SEPARATORS
from ..messages import Refusal, quoted
from .cells import SAMPLE, VALUES, Kind, kind_of, spread
from .model import Grid, Hints
from .runs import gather

NONE = SEPARATORS["none"]
WORD = re.compile(r'"([^"]*)"|([^ \t]+)')


def split_words(line: str) -> list[str]:
    return [inside or word for inside, word in WORD.findall(line)]


def split_line(line: str, separator: str) -> list[str]:
    if separator == " ":
        return split_words(line)
    return next(csv.reader([line], delimiter=separator, skipinitialspace=True), [])


def stray_digits(line: str, separator: str) -> int:
    """Count the digits that this separator leaves outside any number or date."""
    strays = [
        cell
        for cell in split_line(line, separator)[:50]
        # "5 200" is one number only where nothing else fits.
        if kind_of(cell) not in VALUES or re.match(r"\s*[-+]?\d+ \d{3}", cell)
    ]
    return sum(len(re.findall(r"\d", cell)) for cell in strays)


def is_one_column(lines: list[str], numbers: list[str], mark: str) -> bool:
    """Decide whether lines such as 12,5 or 1 250 are one number, or two with `mark` between."""
    first = next(k for k, line in enumerate(lines) if kind_of(line) == Kind.NUMBER)
    header = next((line for line in reversed(lines[:first]) if line.strip()), "")
    starts = [line.strip().partition(mark)[0] for line in lines[first : first + 20] if line.strip()]
    is_whole = all(map(str.isdecimal, starts))
    steps = {int(b) - int(a) for a, b in pairwise(starts)} if is_whole else set()
    names = len(split_line(header.lstrip("# "), mark))
    for_one = (
        any(re.search(rf"{mark}0\d", line) or mark not in line.strip() for line in numbers)
        or names == 1
        and not header.startswith("#")
    )
    # "Level, mV" may be one name.
    for_two = names > 1 and ", " not in header or len(steps) == 1 and min(steps) > 0
    if for_one != for_two:
        return bool(for_one)
    raise Refusal(
        f"line {first + 1} is {quoted(lines[first])}, which could be one number or two. Give "
        f"--separator none for one, or --separator {'comma' if mark == ',' else 'space'} for two"
    )


def sample_of(lines: list[str]) -> list[str]:
    """Return lines from all over the file that have a digit and are no comments."""
    sample = [line for line in spread(list(filter(None, lines))) if re.search(r"\d", line)]
    return [line for line in sample if not line.startswith(("#", "%"))] or sample


def find_separator(lines: list[str], sample: list[str], hints: Hints) -> str:
    """Return the separator that leaves the fewest digits astray."""
    scores = {
        separator: median_high(stray_digits(line, separator) for line in sample)
        for separator in SEPARATORS.values()
        if separator == NONE or median_high(len(split_line(s, separator)) for s in sample) > 1
    }
    best = min(scores, key=scores.__getitem__)
    if best == "," and hints.decimal == "comma" and scores[NONE] == scores[best]:
        return NONE
    # Other lines of digits, such as 12,-5, would show that the mark parts two numbers.
    bare = [line for line in sample if re.fullmatch(r"[-+\d., eE]*", line)]
    is_doubtful = 2 * len(bare) > len(sample) and all(kind_of(s) == Kind.NUMBER for s in bare)
    return NONE if best in ", " and is_doubtful and is_one_column(lines, bare, best) else best


def records(lines: list[str], separator: str) -> Iterator[tuple[int, list[str]]]:
    """Yield the number of each row's first line, and its cells."""
    if separator == " ":
        yield from enumerate(map(split_words, lines), 1)
        return
    split = partial(csv.reader, delimiter=separator, skipinitialspace=True)
    if '"' not in "".join(lines) and max(map(len, lines)) <= csv.field_size_limit():
        # Each line is a row, which needs no check.
        yield from enumerate(split(line if line.strip(" ") else "" for line in lines), 1)
        return
    reader, number = split(f"{line}\n" for line in lines), 1
    try:
        for row in reader:
            # A cell may hold a line break, but not the next row of the table.
            for line in lines[number : reader.line_num] if reader.line_num > number else ():
                inside, is_closed, _ = line.partition('"')
                cells = inside.split(separator)
                if (len(cells) > 1 or not is_closed) and any(kind_of(c) in VALUES for c in cells):
                    raise csv.Error
            yield number, row if lines[number - 1].strip(" ") else []
            number = reader.line_num + 1
    except csv.Error:
        raise Refusal(f"line {number} opens a quotation mark and does not close it") from None


def with_names_quoted(line: str, width: int) -> str:
    """In a table that is aligned with spaces, keep a name such as "Cell count" in one cell."""
    names = re.split(r"  +|\t", line.strip())
    is_names = len(names) == width and not any(kind_of(name) in VALUES for name in names)
    return " ".join(f'"{name}"' for name in names) if is_names and '"' not in line else line


def read_text(text: str, hints: Hints) -> Grid:
    limits.check_size(text.count("\n"), limits.TABLE_CELLS, "lines")
    lines = text.split("\n")
    separator = hints.separator
    if declared := re.fullmatch(r'"?sep=(.)"?\1*', lines[0], re.IGNORECASE):
        separator, lines[0] = separator or declared[1], ""
    sample = sample_of(lines)
    if not sample:
        raise Refusal("it has no numbers" if text.strip() else "it is empty")
    # The start of a long line shows the separator as well as all of it.
    starts = [line[:2000] for line in sample]
    separator = separator or find_separator(lines, starts, hints)
    if separator == " ":
        width = median_high(len(line.split()) for line in sample)
        cells = len(lines) * width
        lines[:SAMPLE] = [with_names_quoted(line, width) for line in lines[:SAMPLE]]
    else:
        cells = len(lines) + text.count(separator)
    limits.check_size(cells, limits.TABLE_CELLS, "cells")
    grid = Grid([], [], separator=separator, decimal="," if separator == ";" else ".")
    rows: Iterable[tuple[int, Any]] = records(lines, separator)
    if "```" in text:
        rows = (own for own in rows if not (own[1] and lines[own[0] - 1].startswith("```")))
    return gather(rows, grid)
