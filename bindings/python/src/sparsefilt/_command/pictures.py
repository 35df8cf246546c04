"""The command's pictures."""

import warnings
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Any, BinaryIO

import numpy as np

from .._convert import Array
from .._event import Event, Segment
from .._fnirs import as_density
from .events import Listed, tally
from .messages import counted
from .peaks import Peak
from .table import Table

if TYPE_CHECKING:
    from .recording import Corrected
    from .snirf import Stimulus

MOST_CHANNELS, MOST_TRACES, MOST_BLOCKS = 12, 8, 4
# Columns in the map of all channels, and the changes that it shows as quiet and as violent.
MAP_WIDTH, QUIET, VIOLENT = 500, 4, 30
BEFORE = "#b0413e"
CONDITIONS = ("#2a9d3f", "#e08e0b", "#8e5bb5", "#17a2b8", "#7f7f7f")


def save(path: Path, draw: Callable[[Any], None], file: BinaryIO) -> None:
    """Call `draw` with a new figure, and write it in the form that the ending of `path` asks for."""
    from matplotlib import rc_context
    from matplotlib.figure import Figure

    # A $ in a name starts no formula, and a letter that the font lacks is drawn as a box.
    settings: Any = {
        "text.parse_math": False,
        "text.usetex": False,
        "axes.formatter.useoffset": False,
        "agg.path.chunksize": 10_000,
    }
    with rc_context(settings), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph|Matplotlib currently does not support")
        figure = Figure(layout="constrained")
        draw(figure)
        figure.savefig(file, format=path.suffix[1:].lower(), dpi=120)


def short(name: str, most: int = 80) -> str:
    return name if len(name) <= most else f"{name[: most - 3]}..."


def as_event(channel: int, row: Listed) -> Event:
    span = row.first_sample, row.last_sample + 1
    return Event(channel, *span, row.kind, row.size, row.error, row.probability, *row.onset)


def draw_parts(
    table: Table,
    parts: dict[str, Array],
    events: list[list[Listed]],
    segments: list[Segment],
    figure: Any,
) -> None:
    """Draw the components of one channel, or the fit and the events of each of several."""
    from .._plot import DATA, LINE, mark_events, mark_levels

    time, count = table.time, len(table.names)
    busiest = sorted(sorted(range(count), key=lambda j: -len(events[j]))[:MOST_CHANNELS])
    lower = ("baseline", "steps", "pulses", "residual") if count == 1 else ()
    figure.set_size_inches(11, 1 + 1.6 * (len(busiest) + len(lower)))
    panels = figure.subplots(len(busiest) + len(lower), sharex=True, squeeze=False)[:, 0]
    for panel, j in zip(panels, busiest):
        panel.plot(time.values, parts["data"][:, j], color=DATA, linewidth=0.8, label="data")
        panel.plot(
            time.values, parts["denoised"][:, j], color=LINE, linewidth=0.9, label="denoised"
        )
        panel.set_title(f"{short(table.titles[j], 45)}: {tally(events[j])}", loc="left", size=10)
        mark_events(panel, time.values, [as_event(j, row) for row in events[j]])
        mark_levels(panel, time.values, [own for own in segments if own.channel == j])
        panel.legend(
            loc="lower right", bbox_to_anchor=(1, 0.97), ncols=4, frameon=False, fontsize=9
        )
        panel.margins(x=0.005, y=0.12)
    for panel, name in zip(panels[1:], lower):
        panel.plot(time.values, parts[name][:, 0], color=LINE, linewidth=0.9)
        panel.set_ylabel(name)
        panel.margins(x=0.005)
    label_axis(panels[-1], table)
    if count > len(busiest):
        figure.suptitle(f"The {len(busiest)} of {count} channels with the most events")


def label_axis(panel: Any, table: Table) -> None:
    time = table.time
    panel.set_xlabel(short(time.title))
    if time.texts is not None:
        rows = np.searchsorted(time.values, np.linspace(time.values[0], time.values[-1], 11)[1::2])
        panel.set_xticks(time.values[rows], [time.at(row) for row in rows], size=9)


def draw_peaks(table: Table, parts: dict[str, Array], peaks: list[list[Peak]], figure: Any) -> None:
    """Draw each channel with its baseline and the area of each peak. A lone one is also drawn close up."""
    from .._plot import EVENT_COLOURS, LINE

    axis, count = table.time.values, len(table.names)
    shown = [0, 0] if count == 1 else list(range(min(count, MOST_CHANNELS)))
    figure.set_size_inches(11, 1 + (3 if count == 1 else 1.8) * len(shown))
    panels = figure.subplots(len(shown), sharex=True)
    for panel, j in zip(panels, shown):
        data, baseline = parts["data"][:, j], parts["baseline"][:, j]
        panel.plot(axis, data, color="0.3", linewidth=0.7, label="data")
        panel.plot(axis, baseline, color=LINE, linewidth=1.1, label="baseline")
        for k, peak in enumerate(peaks[j]):
            span, colour = slice(peak.first_sample, peak.last_sample + 1), EVENT_COLOURS["pulse"]
            alpha = 0.25 if k % 2 else 0.5
            panel.fill_between(axis[span], baseline[span], data[span], fc=colour, alpha=alpha)
        title = f"{short(table.titles[j], 45)}: {counted(len(peaks[j]), 'peak')}"
        panel.set_title(title, loc="left", size=10)
        panel.margins(x=0.005)
    panels[0].legend(loc="lower right", bbox_to_anchor=(1, 0.97), ncols=2, frameon=False)
    if count == 1:
        panels[1].set_title("The baseline, close up", loc="left", size=10)
        noise = np.nan_to_num(np.abs(parts["residual"])).mean()
        if (room := 0.3 * np.ptp(baseline) + 20 * noise) > 0:
            panels[1].set_ylim(baseline.min() - room, baseline.max() + room)
    label_axis(panels[-1], table)
    if count > len(shown):
        figure.suptitle(f"The first {len(shown)} of {count} channels")


def changes_of(density: Array, rate: float) -> Array:
    """Return the size of each change over half a second, in which motion stands out."""
    lag = max(1, round(rate / 2))
    return np.abs(density[lag:] - density[:-lag])


def mark_stimuli(panel: Any, stimuli: "list[Stimulus]", is_named: bool) -> None:
    """Shade each stimulus behind the traces, with a line at its onset and a colour for its condition."""
    conditions = list(dict.fromkeys(stimulus.condition for stimulus in stimuli))
    for k, condition in enumerate(conditions):
        spans = [(s.onset, np.fmax(s.duration, 0)) for s in stimuli if s.condition == condition]
        colour = CONDITIONS[k % len(CONDITIONS)]
        style = {"transform": panel.get_xaxis_transform(), "color": colour, "zorder": 0}
        label = f" {short(condition, 16)}" if k < len(CONDITIONS) else None
        panel.broken_barh(spans, (0, 1), alpha=0.12, linewidth=0, **style)
        panel.vlines(
            [span[0] for span in spans], 0, 1, alpha=0.6, linewidth=0.7, label=label, **style
        )
    if conditions and is_named:
        place = {"loc": "lower right", "bbox_to_anchor": (1, 0.99), "borderpad": 0}
        panel.legend(ncols=len(CONDITIONS), frameon=False, fontsize=8, handlelength=1, **place)


def draw_block(done: "Corrected", figure: Any) -> None:
    from matplotlib.colors import LogNorm

    from .._plot import LINE

    block, seconds = done.block, done.block.seconds
    densities = [as_density(values, block.is_intensity) for values in (block.values, done.values)]
    densities = [np.where(np.isinf(density), np.nan, density) for density in densities]
    changes = [changes_of(density, 1 / block.spacing.step) for density in densities]
    with warnings.catch_warnings():
        # A dead channel has no median.
        warnings.simplefilter("ignore", RuntimeWarning)
        usual = np.nanmedian(changes[0], axis=0)
        usual[~(usual > 0)] = np.nan
        moved = np.nan_to_num(np.nanmax(np.abs(changes[0] - changes[1]), axis=0) / usual, nan=-1)
        shown = np.sort(np.argsort(-moved, kind="stable")[:MOST_TRACES])
        traces = [
            density[:, shown] - np.nanmedian(density[:, shown], axis=0) for density in densities
        ]
        height = np.nanmax([np.nanmax(t, axis=0) - np.nanmin(t, axis=0) for t in traces], axis=0)
    height[~(height > 0)] = 1
    maps, lines = figure.subplots(2, 2, sharex=True, sharey="row", height_ratios=[1, 1.8])
    # Each column of the map has the largest change in its stretch of time.
    stretches = np.searchsorted(
        seconds, np.linspace(seconds[0], seconds[-1], MAP_WIDTH, endpoint=False)
    )
    stretches = np.minimum(stretches, len(changes[0]) - 1)
    for k, (title, colour) in enumerate([("Before", BEFORE), ("After", LINE)]):
        largest = np.fmax.reduceat(changes[k], stretches) / usual
        image = maps[k].imshow(
            np.maximum(largest.T, 1),
            norm=LogNorm(QUIET, VIOLENT),
            cmap="Greys",
            aspect="auto",
            interpolation="nearest" if len(usual) < 250 else "antialiased",
            extent=(seconds[0], seconds[-1], len(usual) + 0.5, 0.5),
        )
        maps[k].set_title(title, color=colour, weight="bold")
        lines[k].plot(
            seconds, traces[k] / height - np.arange(len(shown)), color=colour, linewidth=0.6
        )
        lines[k].set_xlabel("time (s)")
        mark_stimuli(lines[k], block.stimuli, is_named=k == 1)
        lines[k].set_xlim(seconds[0], seconds[-1])
    maps[0].set_ylabel("all channels; dark is a jolt")
    maps[0].yaxis.get_major_locator().set_params(integer=True)
    lines[0].set_yticks(-np.arange(len(shown)), [short(block.names[j], 24) for j in shown], size=9)
    form = ", as optical density" if block.is_intensity.any() else ""
    lines[0].set_ylabel(f"the most corrected channels{form}")
    bar = figure.colorbar(image, ax=maps, label="times the usual change", extend="both", pad=0.01)
    bar.set_ticks([QUIET, 10, VIOLENT], labels=[str(QUIET), "10", str(VIOLENT)])
    bar.minorticks_off()


def draw_correction(name: str, blocks: "list[Corrected]", figure: Any) -> None:
    """Draw each block before and after: a map of all its channels, and a few of them in full."""
    shown = blocks[:MOST_BLOCKS]
    figure.set_size_inches(13, 7.5 * len(shown))
    for done, part in zip(shown, figure.subfigures(len(shown), squeeze=False)[:, 0]):
        where = f" {done.block.path}, one of {len(blocks)} blocks" if len(blocks) > 1 else ""
        part.suptitle(f"{short(name)}{where}: {done.summary()}")
        draw_block(done, part)
