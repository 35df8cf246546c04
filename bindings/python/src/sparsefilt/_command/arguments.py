"""The command line."""

import math
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from collections.abc import Callable, Sequence
from pathlib import Path

from .._catalogue import method_named
from .._convert import LARGEST_INT
from .._library import VERSION

STANDARD = Path("-")
TEXTS = (".csv", ".tsv", ".txt")
TABLES = (*TEXTS, ".xlsx")
PICTURES = (".png", ".pdf", ".svg", ".jpg", ".jpeg", ".tif", ".tiff")
# In the order in which they are preferred. No line holds the last.
SEPARATORS = {"tab": "\t", "semicolon": ";", "bar": "|", "comma": ",", "space": " ", "none": "\x1f"}
STATUSES = "The exit status is 0 if all was done, 1 if a file failed, and 2 for a wrong option."


def positive(text: str) -> float:
    try:
        if 0 < float(text) < math.inf:
            return float(text)
    except ValueError:
        pass
    raise ArgumentTypeError(f"{text} is not a positive number, such as 0.5")


def size(text: str) -> float:
    try:
        if 0 <= float(text) < math.inf:
            return float(text)
    except ValueError:
        pass
    raise ArgumentTypeError(f"{text} is not a size of 0 or more, such as 0.5")


def length(text: str) -> int:
    if not text.isdecimal() or not 1 <= int(text) <= LARGEST_INT:
        raise ArgumentTypeError(f"{text} is not a number of samples, from 1 up")
    return int(text)


def line_number(text: str) -> int:
    if not text.isdecimal():
        raise ArgumentTypeError(f"{text} is not a line number")
    return int(text)


def separator(text: str) -> str:
    if len(text) == 1 and text not in '"\r\n':
        return text
    if text.lower() in SEPARATORS:
        return SEPARATORS[text.lower()]
    raise ArgumentTypeError(f"give one character, or one of {', '.join(SEPARATORS)}")


def add_outputs(parser: ArgumentParser, output: str, plot: str) -> None:
    add = parser.add_argument
    add("-o", "--output", type=Path, metavar="FILE", help=output)
    add("--events", type=Path, metavar="FILE", help="write the events: .csv, .tsv or .xlsx")
    add("--plot", type=Path, metavar="FILE", help=plot)
    add("--force", action="store_true", help="replace outputs that exist")


def add_stream(parser: ArgumentParser) -> Callable[..., object]:
    """Return what adds a further option to their group."""
    add = parser.add_argument_group("live").add_argument
    add(
        "--stream",
        action="store_true",
        help="read rows from standard input as they come, and print each event once it is settled",
    )
    add("--lag", type=length, metavar="N", help="the most rows by which that trails the input")
    return add


def add_column(add: Callable[..., object]) -> None:
    add(
        "--column",
        action="append",
        default=[],
        metavar="NAME",
        help="take only this column, by its name or its number from 1; may be repeated",
    )


def add_text_hints(add: Callable[..., object]) -> None:
    add("--header-line", type=line_number, metavar="N", help="the line of the names; 0 for none")
    add("--separator", type=separator, metavar="S", help=f"{', '.join(SEPARATORS)} or a character")
    add("--decimal", choices=("point", "comma"), help="the decimal mark")
    add("--encoding", metavar="NAME", help="the text's encoding, such as cp1252 or shift_jis")
    add(
        "--missing",
        action="append",
        default=[],
        metavar="TEXT",
        help="a word or number that marks a missing sample; may be repeated",
    )


def default_of(method: str, option: str) -> object:
    return next(o.default for o in method_named(method).options if o.name == option)


def add_table(parser: ArgumentParser) -> None:
    add = parser.add_argument
    forms = "a CSV, TSV, text, .xlsx, .npy or .mat file"
    add("input", type=Path, nargs="?", metavar="TABLE", help=forms)
    add_outputs(parser, "write the components: .csv, .tsv or .xlsx", "draw: .png, .pdf or .svg")
    add_column(add)

    add = parser.add_argument_group("time").add_mutually_exclusive_group().add_argument
    add("--time", metavar="NAME", help="the column of time, if it is not recognised")
    add("--no-time", action="store_true", help="ignore any column of time, and count samples")
    add("--sample-rate", type=positive, metavar="HZ", help="ignore it, and count seconds from 0")

    add = parser.add_argument_group("for when the command asks").add_argument
    add("--sheet", metavar="NAME", help="the sheet of a workbook")
    add("--variable", metavar="NAME", help="the variable of a .mat or .npz file")
    add("--channels", choices=("columns", "rows"), help="how the channels lie in the table")
    add("--date-order", choices=("dmy", "mdy", "ymd"), help="the order of day, month and year")
    add_text_hints(add)


def add_decompose(parser: ArgumentParser, method: str = "decompose") -> None:
    add_table(parser)
    usual = default_of(method, "false_alarms")
    parser.add_argument(
        "--false-alarms",
        type=positive,
        metavar="N",
        help=f"the events to expect in a channel from noise alone ({usual}); raise it to find more",
    )
    add_stream(parser)


def add_find_steps(parser: ArgumentParser) -> None:
    add_decompose(parser, "find_steps")
    add, usual = parser.add_argument, default_of("find_steps", "min_length")
    add("--min-size", type=size, metavar="SIZE", help="list no smaller event; in the data's units")
    add(
        "--min-length",
        type=length,
        metavar="N",
        help=f"a level of fewer samples is an outlier ({usual}); at 1 nothing is",
    )
    add("--segments", type=Path, metavar="FILE", help="write the levels: .csv, .tsv or .xlsx")


def add_beads(parser: ArgumentParser) -> None:
    add_table(parser)
    parser.set_defaults(stream=False, lag=None)
    add, usual = parser.add_argument_group("peaks").add_argument, default_of("beads", "asymmetry")
    add("--peaks", type=Path, metavar="FILE", help="write the peak table: .csv, .tsv or .xlsx")
    add("--min-size", type=size, metavar="SIZE", help="list no lower peak; in the data's units")
    add("--min-area", type=size, metavar="AREA", help="list no smaller one; times the axis's units")
    add(
        "--peak-width",
        type=positive,
        metavar="WIDTH",
        help="the width at half height of the widest peak to keep, in the axis's units",
    )
    add(
        "--asymmetry",
        type=positive,
        metavar="RATIO",
        help=f"raise it ({usual:g}) if peaks fill the record; below 1 they point down, at 1 both ways",
    )
    add("--sigma", type=positive, metavar="LEVEL", help="the noise's standard deviation, if known")


def add_correct_motion(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "input",
        type=Path,
        nargs="?",
        metavar="INPUT",
        help="a .snirf or .nirs file, or a folder of them",
    )
    add_outputs(
        parser,
        "write the corrected file; for a folder, a folder",
        "draw before and after: .png, .pdf or .svg; for a folder, a folder",
    )
    add(
        "--report",
        type=Path,
        metavar="FILE",
        help="write each channel's figures: .csv, .tsv or .xlsx",
    )
    add(
        "--exclude",
        action="extend",
        type=lambda text: [name for name in text.split(",") if name.strip()],
        default=[],
        metavar="NAMES",
        help="neither use nor change these pairs or channels, such as 'S1_D2,S3_D1 760' or 'S4_*'",
    )
    add("--sample-rate", type=positive, metavar="HZ", help="use this in place of the file's times")
    add_column(add_live := add_stream(parser))
    add_text_hints(add_live)


def flag(name: str) -> str:
    return f"--{name.replace('_', '-')}"


def check_stream(parser: ArgumentParser, options: Namespace) -> None:
    if options.input == STANDARD:
        options.input = None
    if getattr(options, "exclude", None):
        parser.error("with --stream, choose the channels with --column in place of --exclude")
    for name in ("plot", "report", "sheet", "variable"):
        if getattr(options, name, None):
            parser.error(f"{flag(name)} needs the whole record, so it cannot go with --stream")
    if getattr(options, "channels", None) == "rows":
        parser.error("with --stream, each channel must be a column")
    if options.command == "correct-motion" and not options.sample_rate:
        parser.error("with --stream, give the rate of the rows with --sample-rate HZ")
    for name in ("output", "events", "segments"):
        path = getattr(options, name, None)
        if path and path.suffix.lower() not in TEXTS and (name, path) != ("output", STANDARD):
            parser.error(f"with --stream, {flag(name)} must end in one of {' '.join(TEXTS)}")


def check_whole(parser: ArgumentParser, options: Namespace) -> None:
    if not options.input:
        or_live = ", or --stream to read rows from standard input" * (options.command != "beads")
        parser.error(f"give the input{or_live}")
    live = ["lag"]
    if options.command == "correct-motion":
        live += ["column", "header_line", "separator", "decimal", "encoding", "missing"]
    for name in live:
        if getattr(options, name) not in (None, []):
            parser.error(f"{flag(name)} goes only with --stream")
    check_endings(parser, options)


def check_endings(parser: ArgumentParser, options: Namespace) -> None:
    endings: dict[str, tuple[str, ...]] = {"output": TABLES, "events": TABLES, "plot": PICTURES}
    if options.command == "find-steps":
        endings["segments"] = TABLES
    if options.command == "beads":
        endings["peaks"] = TABLES
    if options.command == "correct-motion":
        if not (options.output or options.events or options.plot or options.report):
            parser.error("say where the corrected data should go, with -o")
        endings["report"] = endings.pop("output")
        if options.input.is_dir():
            del endings["plot"]
            for path in (options.output, options.plot):
                if path and path.suffix.lower() in (*PICTURES, ".snirf", ".nirs"):
                    parser.error(f"the input is a folder, so give a folder in place of {path}")
    for name, allowed in endings.items():
        path = getattr(options, name)
        if path and path.suffix.lower() not in allowed:
            parser.error(f"--{name} is {path}, but must end in one of {' '.join(allowed)}")


def parse(arguments: Sequence[str] | None) -> Namespace:
    # An abbreviation that works today would break when an option is added.
    parser = ArgumentParser(
        "sparsefilt",
        description="Split a noisy signal into baseline, steps, pulses and noise.",
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="version", version=f"sparsefilt {VERSION}")
    commands = parser.add_subparsers(dest="command", required=True)
    for name, add_arguments, summary in (
        ("decompose", add_decompose, "Find the steps and pulses in each column of a table."),
        ("find-steps", add_find_steps, "Find the levels in each column, and the steps between."),
        ("beads", add_beads, "Find the baseline and the peaks of chromatograms or spectra."),
        ("correct-motion", add_correct_motion, "Take the motion out of fNIRS recordings."),
    ):
        add_arguments(
            commands.add_parser(
                name, help=summary, description=summary, epilog=STATUSES, allow_abbrev=False
            )
        )
    options = parser.parse_args(arguments)
    (check_stream if options.stream else check_whole)(commands.choices[options.command], options)
    return options
