"""Each method, solved to its optimum. The library checks the keywords."""

from collections.abc import Mapping
from typing import Unpack

from numpy.typing import ArrayLike

from . import _keywords as keywords
from ._convert import number
from ._docs import documented
from ._errors import SparseFiltError
from ._progress import Progress
from ._result import Result, Signal
from ._solver import sample_rate_in, solve_once


def with_rate(fs: float, options: Mapping[str, object]) -> dict[str, object]:
    if sample_rate_in(options) is not None:
        raise SparseFiltError("the sample rate is given twice: as fs and as sample_rate")
    return {**options, "sample_rate": number("fs", fs)}


@documented("decompose")
def decompose(
    y: ArrayLike,
    *,
    axis: int | None = None,
    progress: Progress = True,
    **options: Unpack[keywords.Decompose],
) -> Result:
    """Find the steps and pulses of a signal, with nothing given.

    It learns the spectrum of the background from the signal. The sizes of the events x minimise
    ``(y - x)ᵀ C⁻¹ (y - x)``, where C is the background's covariance, so none is shrunk. An event is
    listed if the background would seldom make it. `cutoff` only parts `baseline` from `residual`.

    Examples
    --------
    >>> t, noise = np.arange(1000), np.random.default_rng(0).normal(size=1000)
    >>> y = np.sin(t / 80) + 3 * (t >= 600) + 4 * (t // 5 == 60) + 0.1 * noise
    >>> for event in sparsefilt.decompose(y).events:
    ...     print(event.kind, event.start, event.stop, round(event.size))
    pulse 300 305 4
    step 600 601 3
    """
    return solve_once("decompose", y, axis, progress, options)


@documented("find_steps")
def find_steps(
    y: ArrayLike,
    *,
    axis: int | None = None,
    progress: Progress = True,
    **options: Unpack[keywords.FindSteps],
) -> Result:
    """Find the steps of a signal that is a series of levels.

    It lists the steps in `events`, and the stretches between them in `segments`. A level that lasts
    fewer than `min_length` samples is an outlier, and is set aside as a pulse.

    Examples
    --------
    >>> y = np.repeat([5.0, 2.0, 4.0], 200) + 0.1 * np.random.default_rng(0).normal(size=600)
    >>> for segment in sparsefilt.find_steps(y).segments:
    ...     print(segment.start, segment.stop, round(segment.level))
    0 200 5
    200 400 2
    400 600 4
    """
    return solve_once("find_steps", y, axis, progress, options)


@documented("lpftvd")
def lpftvd(
    y: ArrayLike,
    *,
    axis: int | None = None,
    progress: Progress = True,
    **options: Unpack[keywords.Lpftvd],
) -> Result:
    """Split a signal into a smooth baseline, steps and noise.

    The steps x minimise ``|H(y - x)|² / 2 + λ |Dx|₁``. H is a zero-phase high-pass filter, and D
    the first difference.

    Examples
    --------
    >>> t, noise = np.arange(1000), np.random.default_rng(0).normal(size=1000)
    >>> r = sparsefilt.lpftvd(np.sin(t / 80) + 3 * (t >= 600) + 0.1 * noise, cutoff=0.01)
    >>> int(np.argmax(np.diff(r.steps))) + 1
    600
    """
    return solve_once("lpftvd", y, axis, progress, options)


@documented("lpfcsd")
def lpfcsd(
    y: ArrayLike,
    *,
    axis: int | None = None,
    progress: Progress = True,
    **options: Unpack[keywords.Lpfcsd],
) -> Result:
    """Split a signal into a smooth baseline, pulses and noise.

    The pulses x minimise ``|H(y - x)|² / 2 + λ₀ |x|₁ + λ₁ |Dx|₁``. H is a zero-phase high-pass
    filter, and D the first difference.

    Examples
    --------
    >>> t, noise = np.arange(1000), np.random.default_rng(0).normal(size=1000)
    >>> r = sparsefilt.lpfcsd(np.sin(t / 80) + 4 * (t // 5 == 60) + 0.1 * noise, cutoff=0.01)
    >>> np.flatnonzero(r.pulses > 2).tolist()
    [300, 301, 302, 303, 304]
    """
    return solve_once("lpfcsd", y, axis, progress, options)


@documented("tara")
def tara(
    y: ArrayLike,
    *,
    axis: int | None = None,
    progress: Progress = True,
    **options: Unpack[keywords.Tara],
) -> Result:
    """Split a signal into a smooth baseline, pulses, steps and noise.

    This is the transient artifact reduction algorithm. The pulses x₁ and the steps x₂ minimise
    ``|H(y - x₁ - x₂)|² / 2 + λ₀ |x₁|₁ + λ₁ |Dx₁|₁ + λ₂ |Dx₂|₁``. H is a zero-phase high-pass
    filter, and D the first difference.

    Examples
    --------
    >>> t, noise = np.arange(1000), np.random.default_rng(0).normal(size=1000)
    >>> y = np.sin(t / 80) + 3 * (t >= 600) + 4 * (t // 5 == 60) + 0.1 * noise
    >>> r = sparsefilt.tara(y, cutoff=0.01)
    >>> round(r.steps[-1]), round(r.pulses.max())
    (3, 4)
    """
    return solve_once("tara", y, axis, progress, options)


@documented("patv")
def patv(
    y: ArrayLike,
    *,
    axis: int | None = None,
    progress: Progress = True,
    **options: Unpack[keywords.Patv],
) -> Result:
    """Split a signal into a polynomial baseline, steps and noise.

    The polynomial p and the steps x minimise ``|y - p - x|² / 2 + λ |Dx|₁``, where D is the first
    difference.

    Examples
    --------
    >>> t, noise = np.arange(1000), np.random.default_rng(0).normal(size=1000)
    >>> r = sparsefilt.patv((t / 500) ** 2 + 3 * (t >= 600) + 0.1 * noise, degree=2)
    >>> round(r.steps[610] - r.steps[590])
    3
    """
    return solve_once("patv", y, axis, progress, options)


@documented("tvd")
def tvd(
    y: ArrayLike,
    *,
    axis: int | None = None,
    progress: Progress = True,
    **options: Unpack[keywords.Tvd],
) -> Result:
    """Fit a piecewise constant signal, by total variation denoising.

    `denoised` is the x that minimises ``|y - x|² / 2 + λ |Dx|₁``, where D is the first difference.

    Examples
    --------
    >>> sparsefilt.tvd([0, 0, 4, 4], lambda_=1).denoised
    array([0.5, 0.5, 3.5, 3.5])
    """
    return solve_once("tvd", y, axis, progress, options)


@documented("mtvd")
def mtvd(
    y: ArrayLike,
    *,
    axis: int | None = None,
    progress: Progress = True,
    **options: Unpack[keywords.Mtvd],
) -> Result:
    """Fit a piecewise constant signal, without shrinking its large steps.

    This is Moreau-enhanced total variation denoising. `denoised` is the x that minimises
    ``|y - x|² / 2 + λ (|Dx|₁ - S(x))``. D is the first difference, and S(x) is the minimum over v
    of ``|Dv|₁ + α |x - v|² / 2``.

    Examples
    --------
    >>> sparsefilt.mtvd([1, 1, 5, 5], lambda_=1).denoised.round(2)
    array([1., 1., 5., 5.])
    """
    return solve_once("mtvd", y, axis, progress, options)


@documented("beads")
def beads(
    y: ArrayLike,
    *,
    axis: int | None = None,
    progress: Progress = True,
    **options: Unpack[keywords.Beads],
) -> Result:
    """Split a chromatogram or a spectrum into a baseline, peaks and noise.

    The peaks x minimise ``|H(y - x)|² / 2 + λ₀ Σ max(x, -r x) + λ₁ |Dx|₁ + λ₂ |D²x|₁``. H is a
    zero-phase high-pass filter, D the first difference, and r the asymmetry. The peaks are in
    `pulses`. Each of `events` is one, with its `apex`, its height as `size`, its `area` and its
    `width`, along the axis of `times`. `detrended` is the data less the baseline.

    Examples
    --------
    >>> t, noise = np.arange(1000), np.random.default_rng(0).normal(size=1000)
    >>> peaks = 5 * np.exp(-(((t - 300) / 6) ** 2)) + 3 * np.exp(-(((t - 700) / 9) ** 2))
    >>> r = sparsefilt.beads(np.sin(t / 200) + peaks + 0.05 * noise)
    >>> [(round(peak.apex), round(peak.size), round(peak.width)) for peak in r.events]
    [(300, 5, 10), (700, 3, 15)]
    """
    return solve_once("beads", y, axis, progress, options)


@documented("sass")
def sass(
    y: ArrayLike,
    *,
    axis: int | None = None,
    progress: Progress = True,
    **options: Unpack[keywords.Sass],
) -> Result:
    """Smooth a signal with a low-pass filter, but keep its kinks.

    This is sparsity-assisted signal smoothing. `residual` is the H(y - x) for an x that minimises
    ``|H(y - x)|² / 2 + λ |Dᵏ⁺¹x|₁``. H is a zero-phase high-pass filter, D the first difference,
    and k the degree. `events` lists the knots of x.

    Examples
    --------
    >>> t, noise = np.arange(1000), np.random.default_rng(0).normal(size=1000)
    >>> x = np.sin(t / 80) + np.abs(t - 600) / 5
    >>> r = sparsefilt.sass(x + 0.1 * noise, cutoff=0.01)
    >>> max(r.events, key=lambda event: event.size).start
    600
    """
    return solve_once("sass", y, axis, progress, options)


@documented("trend_filter")
def trend_filter(
    y: ArrayLike,
    *,
    axis: int | None = None,
    progress: Progress = True,
    **options: Unpack[keywords.TrendFilter],
) -> Result:
    """Fit straight lines, or polynomials, that join at a few knots.

    `denoised` is the x that minimises ``Σ w (y - x)² / 2 + λ |Dᵏ⁺¹x|₁``. D is the first difference,
    k the degree, and w the weights. `events` lists the knots, each with the change of the k-th
    difference as its size.

    Examples
    --------
    >>> t, noise = np.arange(1000), np.random.default_rng(0).normal(size=1000)
    >>> r = sparsefilt.trend_filter(np.abs(t - 600) + 0.1 * noise)
    >>> [(event.start <= 600 < event.stop, round(event.size)) for event in r.events]
    [(True, 2)]
    """
    return solve_once("trend_filter", y, axis, progress, options)


@documented("robust_wavelet")
def robust_wavelet(
    y: ArrayLike,
    *,
    axis: int | None = None,
    progress: Progress = True,
    **options: Unpack[keywords.RobustWavelet],
) -> Result:
    """Denoise a signal with wavelets, ignoring its outliers.

    `denoised` is the Wa that minimises ``Huber(y - Wa) + λ |a|₁``, where the columns of W are
    wavelets. The outliers are in `pulses`. `y` may be complex.

    Examples
    --------
    >>> t, noise = np.arange(1000), np.random.default_rng(0).normal(size=1000)
    >>> r = sparsefilt.robust_wavelet(np.sin(t / 80) + 9 * (t == 400) + 0.1 * noise)
    >>> int(np.argmax(r.pulses))
    400
    """
    return solve_once("robust_wavelet", y, axis, progress, options)


@documented("robust_wavelet2")
def robust_wavelet2(
    image: ArrayLike, *, progress: Progress = True, **options: Unpack[keywords.RobustWavelet2]
) -> Result:
    """Denoise an image with wavelets, ignoring its outliers.

    `denoised` is the Wa that minimises ``Huber(image - Wa) + λ |a|₁``, where the columns of W are
    two-dimensional wavelets. The outliers are in `pulses`.

    Examples
    --------
    >>> image = np.random.default_rng(0).normal(size=(32, 32))
    >>> image[5, 9] = 50
    >>> np.argwhere(sparsefilt.robust_wavelet2(image).pulses > 10).tolist()
    [[5, 9]]
    """
    return solve_once("robust_wavelet2", image, 0, progress, options)


@documented("waveshrink")
def waveshrink(
    y: ArrayLike,
    *,
    axis: int | None = None,
    progress: Progress = True,
    **options: Unpack[keywords.Waveshrink],
) -> Result:
    """Denoise a signal by shrinking its wavelet coefficients.

    With the defaults, `denoised` is the Wa that minimises ``|y - Wa|² / 2 + λ |a|₁``, where W is
    an orthogonal wavelet basis.

    Examples
    --------
    >>> t, noise = np.arange(1000), np.random.default_rng(0).normal(size=1000)
    >>> r = sparsefilt.waveshrink(np.sin(t / 80) + 0.1 * noise)
    >>> bool(np.std(r.denoised - np.sin(t / 80)) < 0.04)
    True
    """
    return solve_once("waveshrink", y, axis, progress, options)


@documented("watar")
def watar(
    y: ArrayLike,
    *,
    axis: int | None = None,
    progress: Progress = True,
    **options: Unpack[keywords.Watar],
) -> Result:
    """Remove transient artifacts by thresholding wavelet coefficients.

    It minimises no objective. `pulses` holds the large wavelet coefficients of `y` and its whole
    low-pass band, and `corrected` the rest.

    Examples
    --------
    >>> t, noise = np.arange(1000), np.random.default_rng(0).normal(size=1000)
    >>> r = sparsefilt.watar(noise + 50 * (t == 400))
    >>> bool(r.corrected.max() < 10)
    True
    """
    return solve_once("watar", y, axis, progress, options)


@documented("correct_motion")
def correct_motion(
    y: ArrayLike,
    fs: float,
    *,
    axis: int | None = None,
    progress: Progress = True,
    **options: Unpack[keywords.CorrectMotion],
) -> Result:
    """Correct an fNIRS recording for motion, from all its channels together.

    Give optical density or concentration, with the channels of one recording. At each time the
    artifact a in the channels' changes d minimises ``aᵀ A⁻¹ a + (d - a)ᵀ Q⁻¹ (d - a)``. A is the local
    covariance of the quick changes, and Q that of the background. The artifact is
    ``steps + pulses``. Each event has a ``severity``, and each channel its ``time_in_motion``,
    ``variance_removed`` and ``motion_left``.

    Examples
    --------
    >>> t, noise = np.arange(2000)[:, None], np.random.default_rng(0).normal(size=(2000, 8))
    >>> still = np.sin(t / 16 + np.arange(8)) + 0.05 * noise
    >>> r = sparsefilt.correct_motion(still + 30 * (t >= 1200), fs=10)
    >>> [(event.kind, round(event.size, -1)) for event in r.events if event.channel == 0]
    [('step', 30.0)]
    """
    return solve_once("correct_motion", y, axis, progress, with_rate(fs, options))


@documented("remove_artifacts")
def remove_artifacts(
    y: ArrayLike,
    fs: float,
    *,
    axis: int | None = None,
    progress: Progress = True,
    **options: Unpack[keywords.RemoveArtifacts],
) -> Result:
    """Remove motion artifacts from an fNIRS recording, each channel on its own.

    It minimises no single objective. It finds the changes that are too fast for the channel's own
    background, and takes each out as a step or a pulse.

    Examples
    --------
    >>> t, noise = np.arange(1000), np.random.default_rng(0).normal(size=1000)
    >>> r = sparsefilt.remove_artifacts(np.sin(t / 15) + 20 * (t >= 600) + 0.1 * noise, fs=10)
    >>> [(event.kind, round(event.size)) for event in r.events if abs(event.size) > 5]
    [('step', 20)]
    """
    return solve_once("remove_artifacts", y, axis, progress, with_rate(fs, options))


@documented("filter")
def lowpass(
    y: ArrayLike,
    *,
    axis: int | None = None,
    progress: Progress = True,
    **options: Unpack[keywords.Filter],
) -> Signal:
    """Keep the slow part of a signal, with a filter that shifts nothing in time.

    The filter's response is ``1 / (1 + (tan(ω / 2) / tan(π cutoff)) ** (2 order))``.

    Returns
    -------
    ndarray
        Shaped and labelled like `y`. It bridges missing samples.

    Examples
    --------
    >>> t = np.arange(1000)
    >>> slow = sparsefilt.lowpass(np.sin(t / 80) + np.sin(t), cutoff=0.02)
    >>> bool(np.abs(slow - np.sin(t / 80))[100:900].max() < 0.01)
    True
    """
    return solve_once("filter", y, axis, progress, options).baseline


@documented("filter")
def highpass(
    y: ArrayLike,
    *,
    axis: int | None = None,
    progress: Progress = True,
    **options: Unpack[keywords.Filter],
) -> Signal:
    """Keep the fast part of a signal: `y` less its `lowpass`.

    Returns
    -------
    ndarray
        Shaped and labelled like `y`. It is NaN at missing samples.

    Examples
    --------
    >>> t = np.arange(1000)
    >>> fast = sparsefilt.highpass(np.sin(t / 80) + np.sin(t), cutoff=0.02)
    >>> bool(np.abs(fast - np.sin(t))[100:900].max() < 0.01)
    True
    """
    return solve_once("filter", y, axis, progress, options).residual
