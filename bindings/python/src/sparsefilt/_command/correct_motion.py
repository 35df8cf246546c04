"""``sparsefilt correct-motion``."""

import os
import shutil
import sys
from argparse import Namespace
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import BinaryIO, NamedTuple

from tqdm import tqdm

from .events import UNTESTED, Listed, columns_of, tally
from .folders import find_recordings, find_sidecars, passed_over, sidecar_content
from .messages import FAILURES, OutputRefusal, Refusal, counted, explain, say
from .outputs import Outputs, destination, identity
from .pictures import draw_correction, save
from .recording import correct_file
from .spreadsheet import Column, write_table

BAR = "{percentage:3.0f}%|{bar}| {desc} [{elapsed}<{remaining}]"


class Job(NamedTuple):
    """A recording, its name in the reports, and where its outputs go."""

    source: Path
    name: str
    output: Path | None
    plot: Path | None


class Row(NamedTuple):
    file: str
    block: str
    event: Listed


def printable(path: Path) -> str:
    return "".join(c if c.isprintable() else "?" for c in path.as_posix())


def write_events(path: Path, rows: list[Row], file: BinaryIO) -> None:
    columns = [c for c in columns_of([row.event for row in rows]) if c.name not in UNTESTED]
    columns.append(Column("file", [row.file for row in rows], holds_names=True))
    columns.append(Column("block", [row.block for row in rows]))
    write_table(path, columns, file)


def do(
    job: Job,
    events: Path | None,
    outputs: Outputs,
    rate: float | None,
    progress: Callable[[float], object],
) -> list[Row]:
    """Correct one recording, write its outputs, report on it, and return its events."""
    outputs.claim(job.output, job.plot, events)
    recording = correct_file(job.source, rate, progress)
    rows = [Row(job.name, b.block.path, event) for b in recording.blocks for event in b.events]
    outputs.write(
        {
            job.output: lambda file: file.write(recording.content.getbuffer()),
            job.plot: lambda file: save(
                job.plot or Path(), partial(draw_correction, job.name, recording.blocks), file
            ),
            events: lambda file: write_events(events or Path(), rows, file),
        }
    )
    with tqdm.external_write_mode():
        for done in recording.blocks:
            where = f"{job.name} {done.block.path}" if len(recording.blocks) > 1 else job.name
            print(f"{where}: {done.summary()}; {tally(done.events)}", flush=True)
        for note in recording.notes:
            say(f"note: {job.name}: {note}")
    return rows


def do_all(
    jobs: list[Job], events: Path | None, outputs: Outputs, rate: float | None
) -> list[list[Row]]:
    """Return the events of each job that succeeded. A failure is reported, and stops no other."""
    is_shown = sys.stderr.isatty() and os.environ.get("SPARSEFILT_PROGRESS") != "0"
    results = []
    # tqdm would hide the bar in a terminal that gives its size as 0.
    width, height = shutil.get_terminal_size()
    size = {"ncols": width - 1, "nrows": height}
    with tqdm(total=len(jobs), bar_format=BAR, disable=not is_shown, leave=False, **size) as bar:
        for k, job in enumerate(jobs):

            def advance(fraction: float, done: int = k) -> None:
                bar.n = done + fraction
                bar.refresh()

            bar.set_description_str(f"file {k + 1} of {len(jobs)}")
            try:
                results.append(do(job, events, outputs, rate, advance))
            except BrokenPipeError:
                raise
            except FAILURES as problem:
                with tqdm.external_write_mode():
                    say(f"error: {explain(problem, job.source)}")
            advance(1)
    return results


def copy_sidecar(source: Path, target: Path, outputs: Outputs) -> bool:
    try:
        content = sidecar_content(source)
        if not ((place := destination(target)).is_file() and place.read_bytes() == content):
            outputs.claim(target)
            outputs.write({target: lambda file: file.write(content)})
    except FAILURES as problem:
        say(f"error: {explain(problem, source)}")
        return False
    return True


def run_folder(options: Namespace) -> bool:
    top, output, plot = options.input, options.output, options.plot
    if output and identity(output) == identity(top):
        raise OutputRefusal(f"{output} is the input, and is never changed. Give another folder")
    for folder in filter(None, (output, plot)):
        if destination(folder).exists() and not destination(folder).is_dir():
            raise OutputRefusal(f"{folder} is a file. The input is a folder, so give a folder")
    sources, errors = find_recordings(top, [output] if output else [])
    for error in errors:
        say(f"error: {explain(error, top)}")
    if not sources:
        raise Refusal("it has no .snirf files")
    sidecars = find_sidecars(top, sources)
    others = passed_over(top, output, sources) if output else []
    if others:
        say(f"note: left {counted(len(others), 'recording')} in {output} alone: it is the output")
    inputs = sources + sidecars + others + find_sidecars(top, others)
    outputs = Outputs(inputs, options.force)
    outputs.claim(options.events)
    jobs = [
        Job(
            top / name,
            printable(name),
            output and output / name,
            plot and plot / name.with_suffix(".png"),
        )
        for name in (source.relative_to(top) for source in sources)
    ]
    results = do_all(jobs, None, outputs, options.sample_rate)
    copied = []
    if results:
        for path in sidecars if output else []:
            copied.append(copy_sidecar(path, output / path.relative_to(top), outputs))
        rows = [row for own in results for row in own]
        outputs.write({options.events: partial(write_events, options.events, rows)})
    failed = len(jobs) - len(results)
    print(
        f"Corrected {len(results)} of {counted(len(jobs), 'file')}"
        + f"; {failed} failed" * bool(failed)
    )
    return not failed and not errors and all(copied)


def run(options: Namespace) -> bool:
    source, output = options.input, options.output
    if source.is_dir():
        return run_folder(options)
    place = output and destination(output)
    if output and (place.is_dir() or not output.suffix and not place.exists()):
        output /= source.name
    job = Job(source, printable(Path(source.name)), output, options.plot)
    return bool(
        do_all([job], options.events, Outputs([source], options.force), options.sample_rate)
    )
