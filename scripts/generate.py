"""generate.py LIBRARY [--check]: writes the files that follow from the catalogue of methods.

They are the C header, which is cbindgen's with the methods' numbers added, the tables in
docs/options.md, and the Python package's tables. With --check it writes nothing, and fails if any
is out of date.
"""

import subprocess
import sys
import textwrap
from pathlib import Path

import python_tables
from read_catalogue import Library, Method

ROOT = Path(__file__).resolve().parent.parent
CBINDGEN = ["cbindgen", "--quiet", "--config", "scripts/cbindgen.toml", "src/ffi/mod.rs"]
METHODS_GO_BEFORE = "// A penalty with slope 1"
TABLES_FOLLOW = "<!-- `make header` writes the rest of this page. -->\n"
PACKAGE = ROOT / "bindings/python/src/sparsefilt"


def header(methods: list[Method]) -> str:
    lines = [
        "// What a solver computes. H is the zero-phase high-pass filter, and D the first difference.",
        "typedef enum {",
    ]
    for number, method in enumerate(methods):
        lines += textwrap.wrap(
            method.summary, 100, initial_indent="  // ", subsequent_indent="  // "
        )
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
    declarations = header(methods)
    files = {
        ROOT / "include/sparsefilt.h": declarations,
        PACKAGE / "_abi.py": python_tables.abi(declarations, methods),
        PACKAGE / "_keywords.py": python_tables.keywords(methods),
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
