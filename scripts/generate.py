"""generate.py LIBRARY [--check]: writes the files that follow from the catalogue of methods.

They are the C header, which is cbindgen's with the methods' numbers added, and the tables in
docs/options.md. With --check it writes nothing, and fails if either is out of date.
"""

import ctypes
import subprocess
import sys
import textwrap
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
CBINDGEN = ["cbindgen", "--quiet", "--config", "scripts/cbindgen.toml", "src/ffi/mod.rs"]
METHODS_GO_BEFORE = "// A penalty with slope 1"
TABLES_FOLLOW = "<!-- `make header` writes the rest of this page. -->\n"
MESSAGE_SIZE = 1024
FLAG = 2
FEATURE_EVENTS = 2


@dataclass
class Option:
    name: str
    meaning: str
    allowed: str
    default: str


@dataclass
class Method:
    name: str
    summary: str
    returns: list[str]
    options: list[Option]


class Library:
    """Reads the catalogue through the C interface."""

    def __init__(self, path: str) -> None:
        self.c = ctypes.CDLL(path)
        self.c.spf_component_name.restype = ctypes.c_char_p

    def option(self, method: int, index: int) -> Option:
        name, meaning, allowed, words = (
            ctypes.create_string_buffer(MESSAGE_SIZE) for _ in range(4)
        )
        kind, source, number = ctypes.c_int(), ctypes.c_int(), ctypes.c_double()
        which = (method, ctypes.c_size_t(index))
        self.c.spf_option_describe(*which, name, meaning, ctypes.byref(kind))
        self.c.spf_option_allowed(*which, None, None, None, allowed)
        self.c.spf_option_default(*which, ctypes.byref(source), ctypes.byref(number), words)
        fixed = f"{number.value:g}".replace("e-0", "e-")
        if kind.value == FLAG:
            fixed = str(number.value == 1).lower()
        text = words.value.decode()
        default = ["required", fixed, f"'{text}'", text][source.value]
        return Option(name.value.decode(), meaning.value.decode(), allowed.value.decode(), default)

    def method(self, number: int) -> Method:
        name, summary = (ctypes.create_string_buffer(MESSAGE_SIZE) for _ in range(2))
        self.c.spf_method_describe(number, name, summary)
        returns, which = [], 0
        while component := self.c.spf_component_name(which):
            if self.c.spf_method_has_component(number, which):
                returns.append(component.decode())
            which += 1
        if self.c.spf_method_has_feature(number, FEATURE_EVENTS):
            returns.append("events")
        options = [self.option(number, k) for k in range(self.c.spf_method_option_count(number))]
        return Method(name.value.decode(), summary.value.decode(), returns, options)

    def methods(self) -> list[Method]:
        return [self.method(number) for number in range(self.c.spf_method_count())]


def header(methods: list[Method]) -> str:
    lines = [
        "// What a solver computes. H is the zero-phase high-pass filter, and D the first difference.",
        "typedef enum {",
    ]
    for number, method in enumerate(methods):
        lines += textwrap.wrap(method.summary, 100, initial_indent="  // ", subsequent_indent="  // ")
        lines.append(f"  SPF_METHOD_{method.name.upper()} = {number},")
    enum = "\n".join(lines) + "\n} spf_method;\n\n"
    before, after = subprocess.check_output(CBINDGEN, cwd=ROOT, text=True).split(METHODS_GO_BEFORE)
    return before + enum + METHODS_GO_BEFORE + after


def tables(methods: list[Method]) -> str:
    meanings = {option.name: option.meaning for method in methods for option in method.options}
    lines = ["", "## What each option means", "", "| Option | Meaning |", "|---|---|"]
    lines += [f"| `{name}` | {meaning} |" for name, meaning in sorted(meanings.items())]
    for method in methods:
        returns = ", ".join(f"`{name}`" for name in method.returns)
        lines += ["", f"## `{method.name}`", "", f"It returns {returns}.", ""]
        lines += ["| Option | Allowed | Default |", "|---|---|---|"]
        lines += [f"| `{o.name}` | {o.allowed} | {o.default} |" for o in method.options]
    return "\n".join(lines) + "\n"


def main(library: str, check: bool) -> int:
    methods, page = Library(library).methods(), ROOT / "docs/options.md"
    introduction = page.read_text(encoding="utf-8").split(TABLES_FOLLOW)[0]
    files = {
        ROOT / "include/sparsefilt.h": header(methods),
        page: introduction + TABLES_FOLLOW + tables(methods),
    }
    stale = [file for file, text in files.items() if file.read_text(encoding="utf-8") != text]
    for file in stale:
        if check:
            print(f"{file.relative_to(ROOT)} is out of date. Run make header.", file=sys.stderr)
        else:
            file.write_text(files[file], encoding="utf-8")
    return int(check and bool(stale))


if __name__ == "__main__":
    sys.exit(main(sys.argv[1], "--check" in sys.argv[2:]))
