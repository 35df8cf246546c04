"""Time the wavelet code against PyWavelets and NumPy, and BCR against interior point.

Run it from the repository's root. Each figure is the best time of several runs.
"""

import subprocess
from collections.abc import Callable
from typing import Any

import numpy as np
import pywt
from timing import Array, best

SYM4 = pywt.Wavelet("sym4")
MODE = "periodization"
LAMBDA, TAU = 2.5, 2.0


def split(bands: Array) -> Array:
    """Go down one packet level, in one call for all bands (the rows)."""
    return np.concatenate(pywt.dwt(bands, SYM4, MODE))


def merge(bands: Array) -> Array:
    """Go up one packet level."""
    half = len(bands) // 2
    return np.asarray(pywt.idwt(bands[:half], bands[half:], SYM4, MODE))


def packet_analysis(signal: Array, levels: int) -> list[Array]:
    bases = [signal[np.newaxis]]
    for _ in range(levels):
        bases.append(split(bases[-1]))
    return bases


def packet_synthesis(bases: list[Array]) -> Array:
    total = bases[-1]
    for basis in reversed(bases[:-1]):
        total = merge(total) + basis
    return total


def peer_transforms(
    kind: str, signal: Array, levels: int
) -> tuple[Callable[[], Any], Callable[[Any], Any]]:
    """Return PyWavelets' forward and inverse transforms."""
    if kind == "Orthogonal":
        return (
            lambda: pywt.wavedec(signal, SYM4, MODE, levels),
            lambda c: pywt.waverec(c, SYM4, MODE),
        )
    if kind == "Packet":
        return lambda: packet_analysis(signal, levels), packet_synthesis
    swt, iswt = (pywt.swt, pywt.iswt) if signal.ndim == 1 else (pywt.swt2, pywt.iswt2)
    return lambda: swt(signal, SYM4, levels, trim_approx=True), lambda c: iswt(c, SYM4)


def report_transform(kind: str, *fields: str) -> None:
    rows, columns, levels = map(int, fields[:3])
    ours_forward, ours_inverse, norm = map(float, fields[3:])
    signal = np.sin(np.arange(rows * columns, dtype=float) ** 2)
    forward, inverse = peer_transforms(kind, signal.reshape(columns, rows).squeeze(), levels)
    coefficients = forward()
    peer_norm = sum(np.abs(band).sum() for band in coefficients)
    if abs(peer_norm / norm - 1) > 1e-9:
        raise SystemExit(f"{kind} coefficients differ from those of PyWavelets")
    ratios = (
        best(forward) / ours_forward,
        best(lambda: inverse(coefficients)) / ours_inverse,
    )
    print(
        f"  {kind:12}{rows:6} x {columns:<4} forward {ratios[0]:5.1f}x  inverse {ratios[1]:5.1f}x"
    )


def shrink(alpha: Array, residual: Array) -> Array:
    """Minimise over one block: update alpha, and return the new residual."""
    alpha += residual
    residual = np.clip(alpha, -LAMBDA, LAMBDA)
    alpha -= residual
    return residual


def walk_packets(alpha: list[Array], residual: Array) -> Array:
    """Relax every level of the packet tree, on the way down and on the way up."""
    bands = shrink(alpha[0], residual[np.newaxis])
    for block in alpha[1:]:
        bands = shrink(block, split(bands))
    for block in reversed(alpha[:-1]):
        bands = shrink(block, merge(bands))
    return bands.ravel()


def walk_shifts(alpha: list[Array], band: Array, node: int = 0) -> Array:
    """Relax every shift of the basis. Row k of alpha[j] belongs to shift k of level j."""
    if len(alpha) == 1:
        return shrink(alpha[0][node], band)
    for shift in (0, 1):
        child = 2 * node + shift
        low, high = pywt.dwt(np.roll(band, -1) if shift else band, SYM4, MODE)
        high = shrink(alpha[0][child], high)
        band = pywt.idwt(walk_shifts(alpha[1:], low, child), high, SYM4, MODE)
        band = np.roll(band, 1) if shift else band
    return band


def shift_synthesis(alpha: list[Array]) -> Array:
    """Sum the atoms of every shift, in one call for each level."""
    bands = alpha[-1]
    for details in reversed(alpha[:-1]):
        both = pywt.idwt(bands, details, SYM4, MODE)
        bands = both[0::2] + np.roll(both[1::2], 1, axis=1)
    return bands


def report_sweep(kind: str, *fields: str) -> None:
    n, levels, ours = int(fields[0]), int(fields[1]), float(fields[2])
    packets = kind == "Packet"
    depths = range(levels + 1) if packets else [*range(1, levels + 1), levels]
    alpha = [np.zeros((1 << depth, n >> depth)) for depth in depths]
    previous = [block.copy() for block in alpha]
    y = 3 * np.random.default_rng(1).standard_normal(n)

    def sweep() -> None:
        """Do the library's sweep: a fresh residual, two walks, and the momentum step."""
        start = [block.copy() for block in alpha]
        fit = packet_synthesis(alpha) if packets else shift_synthesis(alpha)
        residual = y - fit.ravel()
        for _ in range(2):
            inliers = np.clip(residual, -TAU, TAU)
            walk = walk_packets if packets else walk_shifts
            residual += walk(alpha, inliers) - inliers
        steps = [block - before for block, before in zip(alpha, previous, strict=True)]
        terms = zip(start, alpha, steps, strict=True)
        overshot = sum(np.vdot(a - b, step) for a, b, step in terms) > 0
        for block, before, step in zip(alpha, previous, steps, strict=True):
            before[:] = block
            block += (0.0 if overshot else 0.5) * step

    print(f"  {kind:12}{n:6} {ours * 1e6:8.0f} us {best(sweep) / ours:6.1f}x")


def report_race(kind: str, function: str, *fields: str) -> None:
    bcr, interior, apart = map(float, fields)
    print(
        f"  {kind:12}{function:10}{bcr * 1e3:6.1f} ms {interior / bcr:6.1f}x  costs within {apart:.0e}"
    )


def main() -> None:
    command = ["cargo", "bench", "--quiet", "--bench", "wavelets"]
    output = subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout
    sections: list[tuple[str, Callable[..., None], str]] = [
        ("transform", report_transform, "Transforms against PyWavelets (target 1x)"),
        ("sweep", report_sweep, "A BCR sweep against NumPy and PyWavelets (target 5x)"),
        ("race", report_race, "BCR against the interior point, N = 1024, gap 1e-8"),
    ]
    for tag, report, title in sections:
        print(title)
        for fields in map(str.split, output.splitlines()):
            if fields[0] == tag:
                report(*fields[1:])


if __name__ == "__main__":
    main()
