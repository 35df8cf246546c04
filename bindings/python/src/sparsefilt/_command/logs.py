"""Writes a table that grows while a stream runs."""

import csv
import io
import math
import sys
from collections.abc import Iterable, Sequence
from contextlib import ExitStack, suppress
from pathlib import Path

from .arguments import STANDARD
from .outputs import Outputs, writing
from .spreadsheet import as_text, separator_of, text_form


class Log:
    """A text file with a line of `heads`, whose cells may hold the `names`. `stack` closes it."""

    def __init__(
        self, path: Path, heads: list[str], names: Sequence[str], outputs: Outputs, stack: ExitStack
    ) -> None:
        encoding, self.quoting = text_form([*heads, *names])
        self.path, self.file = path, None
        if path != STANDARD:
            outputs.write({path: lambda file: file.write("".encode(encoding))})
            with writing(path):
                self.file = stack.enter_context(path.open("ab", buffering=0))
        self.add([list(map(as_text, heads))])

    def add(self, rows: Iterable[Iterable[object]]) -> None:
        """Write the rows at once, so that another program can follow the file."""
        text = io.StringIO()
        csv.writer(
            text, delimiter=separator_of(self.path), quoting=self.quoting, lineterminator="\n"
        ).writerows(["" if isinstance(c, float) and math.isnan(c) else c for c in r] for r in rows)
        if not self.file:
            sys.stdout.write(text.getvalue())
            sys.stdout.flush()
            return
        data, size = text.getvalue().encode(errors="backslashreplace"), self.file.tell()
        with writing(self.path):
            try:
                while data:
                    data = data[self.file.write(data) :]
            except OSError:
                # Half a number would read as a whole one.
                with suppress(OSError):
                    self.file.truncate(size)
                raise
