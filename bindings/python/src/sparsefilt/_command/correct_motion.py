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

from .bids import find_table
from .events import COLUMNS_OF_MOTION, Listed, columns_of, tally
from .folders import CONVERT, find_recordings, find_sidecars, passed_over, sidecar_content
from .messages import FAILURES, OutputRefusal, Refusal, cause_of, counted, explain, say, tidy
from .outputs import Outputs, Writer, destination, identity
from .pictures import draw_correction, save
from .recording import content_for, correct_file
from .report import Verdict, verdicts_of, write_report
from .snirf import is_homer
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


class Outcome(NamedTuple):
    """A recording's rows in the events table and in the report."""

    is_corrected: bool
    rows: list[Row]
    verdicts: list[Verdict]


def printable(path: Path) -> str:
    return "".join(c if c.isprintable() else "?" for c in path.as_posix())


def write_events(path: Path, rows: list[Row], file: BinaryIO) -> None:
    *columns, severity = columns_of([row.event for row in rows], COLUMNS_OF_MOTION)
    columns.append(Column("file", [row.file for row in rows], holds_names=True))
    columns.append(Column("block", [row.block for row in rows]))
    write_table(path, [*columns, severity], file)


def writers_of(options: Namespace, outcomes: list[Outcome]) -> dict[Path | None, Writer]:
    """Return what writes the tables that hold all recordings."""
    rows = [row for own in outcomes for row in own.rows]
    verdicts = [verdict for own in outcomes for verdict in own.verdicts]
    return {
        options.events: partial(write_events, options.events, rows),
        options.report: partial(write_report, options.report, verdicts),
    }


def do(
    job: Job, options: Namespace, outputs: Outputs, progress: Callable[[float], object]
) -> Outcome:
    """Correct one recording, write its outputs, and report on it."""
    is_alone = job.source == options.input
    outputs.claim(job.output, job.plot, *[options.events, options.report] * is_alone)
    recording = correct_file(job.source, options.sample_rate, options.exclude, progress)
    rows = [Row(job.name, b.block.path, event) for b in recording.blocks for event in b.events]
    verdicts = [verdict for done in recording.blocks for verdict in verdicts_of(job.name, done)]
    verdicts += [
        Verdict(job.name, path, "", f"failed: {why}") for path, why in recording.left.items()
    ]
    outcome = Outcome(True, rows, verdicts)
    outputs.write(
        {
            job.output: lambda file: file.write(
                content_for(job.output or Path(), job.source, recording)
            ),
            job.plot: lambda file: save(
                job.plot or Path(), partial(draw_correction, job.name, recording.blocks), file
            ),
            **(writers_of(options, [outcome]) if is_alone else {}),
        }
    )
    with tqdm.external_write_mode():
        for done in recording.blocks:
            where = f"{job.name} {done.block.path}" if len(recording.blocks) > 1 else job.name
            print(f"{where}: {done.summary()}; {tally(done.events)}", flush=True)
        for note in recording.notes:
            say(f"note: {job.name}: {note}")
    return outcome


def do_all(jobs: list[Job], options: Namespace, outputs: Outputs) -> list[Outcome]:
    """A failure is reported, and stops no other job."""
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
                results.append(do(job, options, outputs, advance))
            except BrokenPipeError:
                raise
            except FAILURES as problem:
                with tqdm.external_write_mode():
                    say(f"error: {explain(problem, job.source)}")
                failure = Verdict(job.name, "", "", f"failed: {tidy(cause_of(problem))}")
                results.append(Outcome(False, [], [failure]))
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
        raise Refusal(f"it has no .snirf files, and no .nirs files. {CONVERT}")
    sidecars = find_sidecars(top, sources)
    others = passed_over(top, output, sources) if output else []
    if others:
        say(f"note: left {counted(len(others), 'recording')} in {output} alone: it is the output")
    inputs = sources + sidecars + others + find_sidecars(top, others)
    outputs = Outputs(inputs, options.force)
    outputs.claim(options.events, options.report)
    jobs = [
        Job(
            top / name,
            printable(name),
            output and output / name,
            plot and plot / name.with_suffix(".png"),
        )
        for name in (source.relative_to(top) for source in sources)
    ]
    outcomes = do_all(jobs, options, outputs)
    corrected, copied = sum(own.is_corrected for own in outcomes), []
    if corrected:
        for path in sidecars if output else []:
            copied.append(copy_sidecar(path, output / path.relative_to(top), outputs))
        outputs.write(writers_of(options, outcomes))
    failed = len(jobs) - corrected
    print(
        f"Corrected {corrected} of {counted(len(jobs), 'file')}"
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
    if output and is_homer(output) and not is_homer(source):
        raise OutputRefusal(
            f"{output} would be a SNIRF file, as the input is. End its name in .snirf"
        )
    job = Job(source, printable(Path(source.name)), output, options.plot)
    tables = [find_table(source, suffix) for suffix in ("channels", "events")]
    outputs = Outputs([source, *filter(None, tables)], options.force)
    return do_all([job], options, outputs)[0].is_corrected
