"""doc_examples.py FOLDER PAGE...: writes each program in the Markdown pages to a file in FOLDER.

A fenced block tagged with one of these languages is a complete program. Fragments are tagged text.
"""

import re
import sys
import textwrap
from pathlib import Path

SUFFIXES = {"c": "c", "cpp": "cpp", "matlab": "m", "julia": "jl", "rust": "rs", "python": "py"}
BLOCK = re.compile(r"^ *```(\w*)[^\n]*\n(.*?)^ *```", re.MULTILINE | re.DOTALL)


def extract(page: Path, folder: Path) -> None:
    """Names each file after the page and the line of its block."""
    text = page.read_text(encoding="utf-8")
    stem = re.sub(r"\W", "_", page.stem.lower())
    for block in BLOCK.finditer(text):
        if suffix := SUFFIXES.get(block[1]):
            line = text.count("\n", 0, block.start()) + 1
            program = folder / f"{stem}_line{line}.{suffix}"
            program.write_text(textwrap.dedent(block[2]), encoding="utf-8")


if __name__ == "__main__":
    for name in sys.argv[2:]:
        extract(Path(name), Path(sys.argv[1]))
