"""Finds the channels that are to be neither used nor changed, and those that follow from others."""

import re
from fnmatch import fnmatchcase
from typing import NamedTuple

import numpy as np

from .._fnirs import some_of
from .bids import Row
from .messages import quoted
from .snirf import Block, whole

# HbT is a sum if it is this close to one, as a share of the deviation of its two terms.
CLOSE = 0.01


class Exclusions(NamedTuple):
    """The names from --exclude, the rows of channels.tsv, and the columns that Homer has off."""

    patterns: list[str]
    rows: list[Row]
    inactive: list[int]


def plain(name: str) -> str:
    return re.sub(r"[-_ ]+", " ", name.strip().casefold())


def matching(pattern: str, block: Block) -> list[int]:
    """Return the channels that have this name, or belong to this pair. It may have wildcards."""
    wanted = plain(pattern)
    return [
        k
        for k, name in enumerate(map(plain, block.names))
        if fnmatchcase(name, wanted) or fnmatchcase(name, f"{wanted} *")
    ]


def is_light(row: Row) -> bool:
    """Other rows are of the auxiliary channels, which are not in a block."""
    return row.get("type", "NIRS").upper().startswith("NIRS")


def of_row(rows: list[Row], number: int, block: Block) -> list[int]:
    """Return the channels that a row of channels.tsv means: by its names, or else by its place."""
    row = rows[number]
    kind = str(whole(row.get("wavelength_nominal")) or row.get("type", "")[len("NIRSCW") :])
    pair, name = f"{row.get('source')} {row.get('detector')}", row.get("name", "")
    for pattern in (f"{name} {kind}", name, f"{pair} {kind}"):
        if found := matching(pattern, block):
            return found
    light = [k for k, own in enumerate(rows) if is_light(own)]
    place = light.index(number) if len(light) == block.width and is_light(row) else None
    return [k for k, column in enumerate(block.columns) if column == place]


def excluded(block: Block, exclusions: Exclusions, notes: list[str]) -> dict[int, str]:
    """Return why each is left out. A name that means no channel adds to the `notes`."""
    reasons = {k: "SD.MeasListAct has it off" for k in exclusions.inactive}
    unknown = []
    for number, row in enumerate(exclusions.rows):
        if row.get("status", "").lower() == "bad":
            found = of_row(exclusions.rows, number, block)
            reasons |= dict.fromkeys(found, "channels.tsv marks it as bad")
            if not found and is_light(row):
                unknown.append(f"{quoted(row.get('name', ''))} of channels.tsv")
    for pattern in exclusions.patterns:
        found = matching(pattern, block)
        reasons |= dict.fromkeys(found, "--exclude names it")
        if not found:
            unknown.append(f"{quoted(pattern)} of --exclude")
    if unknown:
        example = quoted(block.names[0])
        notes.append(
            f"no channel is {some_of(unknown)}, so none was left out for that. The first is {example}"
        )
    return dict(sorted(reasons.items()))


def totals(block: Block) -> dict[int, list[int]]:
    """Return the channels of HbO and HbR for each of HbT that is their sum, up to a constant."""
    names, found = [name.casefold() for name in block.names], {}
    for k, name in enumerate(names):
        terms = [name.removesuffix("hbt") + kind for kind in ("hbo", "hbr")]
        if name.endswith(" hbt") and all(names.count(term) == 1 for term in terms):
            values = block.values[:, [k, *(pair := list(map(names.index, terms)))]]
            values = values[np.isfinite(values).all(axis=1)]
            if (
                len(values)
                and np.std(values @ [1, -1, -1]) <= CLOSE * values[:, 1:].std(axis=0).sum()
            ):
                found[k] = pair
    return found
