"""``sparsefilt beads``."""

import math
import re
from argparse import Namespace
from functools import partial

from .arguments import flag
from .decompose import parts_of, solve, table_named, write_parts
from .messages import counted, say
from .outputs import Outputs
from .peaks import Peak, axis_of, peak_columns, peaks_of
from .pictures import draw_peaks, save
from .spacing import FITTED_UNEVEN
from .spreadsheet import check_fit, write_table
from .summary import report_outcomes, summary, with_error

COMPONENTS = ("baseline", "pulses", "residual", "denoised", "detrended")
KEYWORDS = ("peak_width", "asymmetry", "sigma", "min_size", "min_area")
UNEVEN = "the axis is not evenly spaced, so each peak was measured at its own spacing"


def with_flags(message: str) -> str:
    return re.sub(rf"\b({'|'.join(KEYWORDS)})\b", lambda name: flag(name[0]), message)


def describe(peak: Peak, step: float) -> str:
    """Return a line with the apex to a tenth of the axis's `step`."""
    apex = f"{peak.apex:.{max(0, 1 - math.floor(math.log10(step)))}f}"
    pairs = (peak.height, peak.height_error), (peak.area, peak.area_error)
    height, area = (with_error(*pair).removeprefix("+") for pair in pairs)
    width = "hidden" if math.isnan(peak.width) else f"{peak.width:.3g}"
    return f"  at {apex}  height {height}  area {area}  width {width}"


def run(options: Namespace) -> bool:
    outputs = Outputs([options.input], options.force)
    outputs.claim(options.output, options.peaks, options.events, options.plot)
    table = table_named(options)
    for note in table.notes:
        say(f"note: {UNEVEN if note == FITTED_UNEVEN else note}")
    if table.time.texts is not None:
        say("note: each apex, width and area is in seconds, from the first sample")
    check_fit(options.output, len(table.values), 1 + len(table.names) * (1 + len(COMPONENTS)))
    axis = axis_of(table) - (0 if table.time.texts is None else table.time.values[0])
    keywords = {name: getattr(options, name) for name in KEYWORDS}
    result = solve(table, "beads", keywords | {"times": axis})
    parts, peaks = parts_of(table, result, COMPONENTS), peaks_of(table, result.events)
    columns = peak_columns([peak for own in peaks for peak in own])
    written = outputs.write(
        {
            options.output: partial(write_parts, options.output, table, parts),
            **{
                path: partial(write_table, path, columns)
                for path in (options.peaks, options.events)
            },
            options.plot: partial(save, options.plot, partial(draw_peaks, table, parts, peaks)),
        }
    )
    lines = summary(
        table,
        result,
        peaks,
        tally=lambda own: counted(len(own), "peak"),
        size=lambda peak: peak.area,
        describe=partial(describe, step=table.time.spacing.step),
        flag="--peaks",
    )
    print(*lines, *(f"Wrote {path}" for path in written), sep="\n")
    return report_outcomes(table, result, with_flags)
