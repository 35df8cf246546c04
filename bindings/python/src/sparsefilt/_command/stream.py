"""``--stream``, for each of the commands."""

import dataclasses
import sys
import warnings
from argparse import Namespace
from collections.abc import Iterator
from contextlib import ExitStack, suppress
from itertools import chain
from pathlib import Path
from typing import Any

import numpy as np

from .._errors import SparseFiltWarning
from .._result import Result
from .._stream import Stream
from . import SIGNALLED
from .arguments import STANDARD
from .decompose import COMPONENTS, describe
from .events import COLUMNS_OF_MOTION, COLUMNS_OF_TESTED, row_of
from .logs import Log
from .messages import counted, quoted, say
from .outputs import Outputs
from .segments import HEADS
from .source import Source, Stopped
from .spreadsheet import as_text
from .table import Hints
from .table.feed import HEAD, Feed, Label
from .table.lines import lines_of

# A cable that is loose must not fill the terminal.
MOST_MESSAGES = 20


class Messages:
    """Gives the first few messages of a kind, and counts them all."""

    def __init__(self, kind: str) -> None:
        self.kind, self.count = kind, 0

    def __call__(self, message: str) -> None:
        self.count += 1
        if self.count <= MOST_MESSAGES:
            say(f"{self.kind}: {message}")

    def sum_up(self) -> None:
        if self.count > MOST_MESSAGES:
            say(f"{self.kind}: and {self.count - MOST_MESSAGES} more about the rows")


class Live:
    """Takes the rows of a feed through a stream, and reports what comes out."""

    def __init__(self, options: Namespace, feed: Feed, outputs: Outputs, stack: ExitStack) -> None:
        self.feed, self.rate, names = feed, options.sample_rate, feed.names
        is_motion = options.command == "correct-motion"
        keys = ["sample_rate"] if is_motion else ["false_alarms", "min_size", "min_length"]
        keywords = {key: value for key in ["lag", *keys] if (value := vars(options).get(key))}
        method = options.command.replace("-", "_")
        self.stream = stack.enter_context(Stream(method, len(names), **keywords))
        self.text = sys.stderr if options.output == STANDARD else sys.stdout
        # The rows that are still needed, and the number of those before them.
        self.labels: list[Label] = []
        self.values, self.dropped = np.empty((0, len(names))), 0
        self.events, self.is_dead = 0, [False] * len(names)
        self.was_solved = [False] * len(names)
        # A segment may have begun long ago.
        self.begun: dict[int, Label] = {}

        def log(path: Path | None, heads: list[str]) -> Log | None:
            return Log(path, heads, names, outputs, stack) if path else None

        empty = self.stream.push(self.values)
        self.parts = [name for name in COMPONENTS if hasattr(empty, name)]
        self.heads = list(COLUMNS_OF_MOTION if is_motion else COLUMNS_OF_TESTED)
        time = "time" if feed.time or self.rate else "sample"
        time = feed.time.name if feed.time and feed.time.is_named else time
        columns = [f"{name}_{part}" for name in names for part in ["data", *self.parts]]
        self.parts_log = log(options.output, [time, *columns])
        self.events_log = log(options.events, self.heads)
        self.segments_log = log(vars(options).get("segments"), list(HEADS))
        unit = "seconds" if self.rate else "sample numbers"
        self.show(
            f"Streaming {counted(len(names), 'channel')}, at most {counted(self.stream.lag, 'row')} "
            f"behind. Times are {f'those of {quoted(feed.time.title)}' if feed.time else unit}."
        )

    def show(self, line: str) -> None:
        print(line, file=self.text, flush=True)

    def time_of(self, row: int) -> Label:
        if self.feed.time:
            return self.labels[row - self.dropped]
        return row / self.rate if self.rate else row

    def push(self, lines: list[str]) -> None:
        labels, values = self.feed.read(lines)
        if len(values):
            self.labels += labels
            self.values = np.concatenate([self.values, values])
            self.report(self.stream.push(values))

    def finish(self) -> bool:
        """Return whether each channel was ever solved."""
        self.report(self.stream.finish())
        samples = counted(self.dropped + len(self.values), "sample")
        self.show(
            f"{samples} of {counted(len(self.is_dead), 'channel')}: {counted(self.events, 'event')}."
        )
        for name, was_solved in zip(self.feed.names, self.was_solved):
            if not was_solved:
                say(f"error: {name} was never solved")
        return all(self.was_solved)

    def report(self, part: Result) -> None:
        rows = range(part.offset, part.offset + len(part.corrected))
        if not rows and not part.events and not getattr(part, "segments", None):
            return
        self.report_channels(part)
        if self.parts_log:
            data = self.values[rows.start - self.dropped : rows.stop - self.dropped]
            cells = np.stack([data, *(getattr(part, name) for name in self.parts)], axis=2)
            self.parts_log.add([self.time_of(r), *c.ravel().tolist()] for r, c in zip(rows, cells))
        self.report_events(part)
        if self.segments_log:
            self.segments_log.add(self.segment_rows(part))
        # An event starts within a window of the rows that come out with it.
        old = max(0, rows.stop - self.stream.opening - self.dropped)
        del self.labels[:old]
        self.values, self.dropped = self.values[old:], self.dropped + old

    def report_channels(self, part: Result) -> None:
        for j, name in enumerate(self.feed.names):
            for doubt in part.warnings[j]:
                say(f"note: {name}: {doubt.message}")
            if part.message[j] and not self.is_dead[j]:
                say(f"note: {name}: {part.message[j]}")
            self.is_dead[j] = bool(part.message[j])
            self.was_solved[j] |= bool(np.isfinite(part.sigma[j])) and not self.is_dead[j]

    def report_events(self, part: Result) -> None:
        names = self.feed.names
        events = [
            row_of(e, names[e.channel], (e.start, e.stop - 1), (e.earliest, e.latest), self.time_of)
            for e in sorted(part.events, key=lambda event: (event.stop, event.channel))
        ]
        self.events += len(events)
        if self.events_log:
            safe = (event._replace(channel=as_text(event.channel)) for event in events)
            self.events_log.add([getattr(event, head) for head in self.heads] for event in safe)
        for event in events:
            self.show(f"{event.channel}:{describe(event)}")

    def segment_rows(self, part: Result) -> Iterator[list[object]]:
        if part.offset == 0:
            self.begun = dict.fromkeys(range(len(self.is_dead)), self.time_of(0))
        for own in sorted(part.segments, key=lambda own: (own.stop, own.channel)):
            times = self.begun[own.channel], self.time_of(own.stop - 1)
            name = as_text(self.feed.names[own.channel])
            yield [name, *times, own.level, own.error, own.start, own.stop - 1]
            if own.stop < self.dropped + len(self.values):
                self.begun[own.channel] = self.time_of(own.stop)


def until_stopped(batches: Iterator[list[str]]) -> Iterator[list[str]]:
    with suppress(Stopped):
        yield from batches


def run(options: Namespace) -> bool:
    outputs = Outputs([options.input or Path("/dev/stdin")], options.force)
    paths = options.output, options.events, vars(options).get("segments")
    outputs.claim(*(path for path in paths if path != STANDARD))
    given: dict[str, Any] = {h.name: vars(options).get(h.name) for h in dataclasses.fields(Hints)}
    hints = dataclasses.replace(Hints(**given), channels="columns")
    notes, faults = Messages("note"), Messages("error")
    with ExitStack() as stack:
        stack.enter_context(warnings.catch_warnings())
        # They are given with the channels' names.
        warnings.simplefilter("ignore", SparseFiltWarning)
        source = Source(options.input, stack)
        batches = until_stopped(lines_of(source.read, hints.encoding))
        head: list[str] = []
        wanted = HEAD + (hints.header_line or 0)
        while len(head) < wanted and (lines := next(batches, None)) is not None:
            head += lines
        is_done = False
        if head or not source.signal:
            live = Live(options, Feed(head[:wanted], hints, notes, faults), outputs, stack)
            for lines in chain([head], batches):
                live.push(lines)
            is_done = live.finish()
    notes.sum_up()
    faults.sum_up()
    if source.signal:
        raise SystemExit(SIGNALLED + source.signal)
    return is_done and not faults.count
