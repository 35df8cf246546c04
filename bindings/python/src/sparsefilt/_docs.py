"""Completes a method's docstring and signature from the catalogue."""

import inspect
import re
import textwrap
from collections.abc import Callable
from typing import TypeVar

from ._catalogue import MethodInfo, OptionInfo, method_named

Function = TypeVar("Function", bound=Callable[..., object])

ARGUMENTS = {
    "y": (
        "array_like",
        (
            "One signal, or a matrix of channels. NaN and masked values are missing samples. A "
            "pandas input gives pandas components."
        ),
    ),
    "image": ("array_like", "A matrix of pixels. NaN and masked values are missing."),
    "fs": ("float", "The sample rate in Hz."),
    "axis": ("int, optional", "The axis of time. By default it is 0, or 1 for a single row."),
    "progress": (
        "bool or callable, default True",
        (
            "Whether work that lasts over two seconds shows its progress. A function gets the "
            "fraction done instead, up to ten times a second."
        ),
    ),
}
TYPES = {
    "number": "float",
    "whole": "int",
    "flag": "bool",
    "per_term": "float or sequence",
    "per_sample": "array_like",
}


def describe(option: OptionInfo) -> tuple[str, str]:
    """Return an option's type and meaning."""
    kind = TYPES.get(option.kind) or "{" + ", ".join(map(repr, option.choices)) + "}"
    meaning = option.meaning
    if option.kind not in ("flag", "choice"):
        meaning += f" It must be {option.allowed}."
    if option.default is not None:
        return f"{kind}, default {option.default!r}", meaning
    if option.required:
        return kind, meaning
    return f"{kind}, optional", f"{meaning} Default: {option.rule}."


def section(title: str, entries: dict[str, str]) -> str:
    lines = [title, "-" * len(title)]
    for head, text in entries.items():
        # In reStructuredText, a bare word that ends in an underscore is a link.
        quoted = re.sub(r"\b\w+_\b", r"`\g<0>`", text)
        lines += [head, textwrap.indent(textwrap.fill(quoted, 92), "    ")]
    return "\n".join(lines) + "\n\n"


def returns(method: MethodInfo) -> dict[str, str]:
    lists = (own for own in ("events", "segments", "corners") if own in method.features)
    names = [*method.components, *lists]
    return {"Result": "With " + ", ".join(f"`{name}`" for name in names) + "."}


def documented(name: str) -> Callable[[Function], Function]:
    """Give a function the Parameters and Returns, and the keywords, of the method `name`."""
    method = method_named(name)

    def complete(function: Function) -> Function:
        signature = inspect.signature(function)
        own = [p for p in signature.parameters.values() if p.kind != p.VAR_KEYWORD]
        positional = "sample_rate" if "fs" in signature.parameters else None
        options = [option for option in method.options if option.name != positional]
        keyword = inspect.Parameter.KEYWORD_ONLY
        added = [
            inspect.Parameter(o.name, keyword, default=signature.empty if o.required else o.default)
            for o in options
        ]
        vars(function)["__signature__"] = signature.replace(parameters=own + added)

        entries = {p.name: ARGUMENTS[p.name] for p in own} | {o.name: describe(o) for o in options}
        parameters = {f"{key} : {kind}": text for key, (kind, text) in entries.items()}
        text = inspect.getdoc(function) or ""
        has_returns = "\nReturns\n" in text
        sections = section("Parameters", parameters)
        sections += "" if has_returns else section("Returns", returns(method))
        before = "Returns\n" if has_returns else "Examples\n"
        function.__doc__ = text.replace(before, sections + before, 1)
        return function

    return complete
