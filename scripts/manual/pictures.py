"""Draws the pictures in docs/pictures, by running the examples beside them."""

import re
import warnings
from contextlib import chdir, redirect_stdout
from pathlib import Path

import numpy as np
from matplotlib import pyplot
from matplotlib.transforms import Bbox
from PIL import Image

import sparsefilt

from .blocks import blocks
from .follow import Astray, run_commands

PICTURE = re.compile(r"\]\([./]*(?:docs/)?pictures/([\w-]+\.png)\)")
COLOURS = 64
# A picture is replaced if this share of its pixels has changed by this much. That is about one marker.
CHANGED_SHARE, CHANGED_BY = 5e-5, 64


def save_top_row(name: str) -> None:
    """Saves the first row of the last figure's panels, for the gallery's index."""
    figure = pyplot.gcf()
    frames = [panel.get_window_extent() for panel in figure.axes]
    top = Bbox.union([frame for frame in frames if frame.y1 > frames[0].y0]).padded(2)
    figure.set_layout_engine("none")
    figure.savefig(name, bbox_inches=top.transformed(figure.dpi_scale_trans.inverted()))


def run_examples(page: Path, folder: Path) -> None:
    for block in blocks(page):
        if block.language == "python" and "savefig" in block.text:
            with chdir(folder), redirect_stdout(None), warnings.catch_warnings():
                warnings.simplefilter("error", sparsefilt.SparseFiltWarning)
                exec(compile(block.text, block.place, "exec"), {})  # noqa: S102
                if page.parent.name == "gallery":
                    save_top_row(f"{page.stem}-top.png")
            pyplot.close("all")


def compact(file: Path) -> Image.Image:
    """The picture in a few colours, with its background still white."""
    picture = Image.open(file).convert("RGB").quantize(COLOURS, Image.Quantize.FASTOCTREE)
    picture.putpalette([255 if level > 250 else level for level in picture.getpalette() or []])
    return picture


def looks_the_same(new: Image.Image, old: Path) -> bool:
    if not old.exists():
        return False
    ours, theirs = (np.asarray(image.convert("L"), int) for image in (new, Image.open(old)))
    return ours.shape == theirs.shape and (abs(ours - theirs) > CHANGED_BY).mean() < CHANGED_SHARE


def draw(root: Path, folder: Path) -> None:
    """Draws in `folder` each picture that a page shows, and replaces those that have changed."""
    pages, kept = [root / "README.md", *sorted(root.glob("docs/**/*.md"))], root / "docs/pictures"
    (folder / "drawn").mkdir(parents=True)
    for page in pages:
        if page.parent.name != "tutorials":
            run_examples(page, folder / "drawn")
    run_commands(root, pages, folder)
    drawn = {file.name: file for file in [*folder.glob("drawn/*"), *folder.glob("build/*/*.png")]}
    shown = {name for page in pages for name in PICTURE.findall(page.read_text(encoding="utf-8"))}
    wanted = {
        f"{method.name}{end}.png" for method in sparsefilt.catalogue() for end in ("", "-top")
    }
    for names, fault in [
        (shown - set(drawn), "no example draws"),
        ((wanted | {file.name for file in kept.iterdir()}) - shown, "no page shows"),
    ]:
        if names:
            raise Astray(f"{fault} {', '.join(sorted(names))}")
    for name in sorted(shown):
        picture = compact(drawn[name])
        if not looks_the_same(picture, kept / name):
            picture.save(kept / name, optimize=True)
            print(f"Replaced docs/pictures/{name}")
