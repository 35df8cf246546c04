"""What a solve returns."""

from typing import TYPE_CHECKING, Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ._catalogue import method_named
from ._event import Event, Segment

if TYPE_CHECKING:
    from matplotlib.figure import Figure

# An array, or a pandas object if the input was one.
Signal: TypeAlias = Any
# One value for a one-dimensional input, and otherwise one for each channel.
PerChannel: TypeAlias = Any


class Doubt(NamedTuple):
    """A reason why a channel's result may not be the answer that was wanted.

    Attributes
    ----------
    kind : str
        Such as ``"correlated_noise"``.
    message : str
        The cause and the remedy.
    """

    kind: str
    message: str


class Result:
    """The outcome of a solve.

    It has those components that its method has, each shaped and labelled like the input. The
    figures from `cost` on are single values for a one-dimensional input or an image. For a matrix
    they have an entry for each channel.

    Attributes
    ----------
    baseline, steps, pulses
        The smooth part, the piecewise constant part, and the part that is mostly 0.
    residual
        The noise. It is NaN at missing samples.
    denoised
        The input less the residual. It bridges missing samples.
    corrected
        The input less steps and pulses. It is NaN at missing samples.
    detrended
        The input less the baseline, if there is one. It is NaN at missing samples.
    events : list of Event
        By channel and then by time, if the method lists events.
    corners : list of Event
        The changes of slope that matter among the knots of `trend_filter` and `sass`. Their sizes
        are for each unit of time.
    tested : bool
        Whether the fit's jumps were tested, as the option `events` decides. If not, the papers'
        methods list no events and trend filtering no corners, whatever the signal has.
    segments : list of Segment
        The stretches between the steps of `find_steps`, in the same order.
    method, axis, sample_rate, times
        The method's name, the axis of time, the sample rate or None, and each sample's time or
        None.
    offset : int
        In a result of a `Stream`, the samples that came out before it.
    cost
        The objective at the result, or NaN if the method has none.
    gap
        A bound on how far the cost is above its minimum, relative to the cost.
    iterations, converged
        The iterations spent, and whether the gap is within the tolerance.
    sigma, lambda_
        The noise level, and an array of the weights.
    cutoff
        The filter's cut-off, given or chosen, in Hz if there is a sample rate. NaN if there is none.
    time_in_motion, variance_removed, motion_left
        Of `correct_motion`, as shares of 1: the samples in events, the variance that was taken out,
        and the part of the rest that the events have beyond still time. NaN in a stream.
    status, message
        ``"ok"`` and ``""``, or why the channel is unsolved and NaN.
    warnings
        A list of `Doubt`.
    """

    baseline: Signal
    steps: Signal
    pulses: Signal
    residual: Signal
    denoised: Signal
    corrected: Signal
    events: list[Event]
    corners: list[Event]
    tested: bool
    segments: list[Segment]
    method: str
    axis: int
    sample_rate: float | None
    times: Any
    offset: int
    cost: PerChannel
    gap: PerChannel
    iterations: PerChannel
    converged: PerChannel
    sigma: PerChannel
    cutoff: PerChannel
    time_in_motion: PerChannel
    variance_removed: PerChannel
    motion_left: PerChannel
    lambda_: NDArray[np.float64]
    status: PerChannel
    message: PerChannel
    warnings: PerChannel

    def __init__(self, fields: dict[str, Any]) -> None:
        self.__dict__ = fields

    @property
    def detrended(self) -> Signal:
        fields = vars(self)
        if "baseline" not in fields:
            raise AttributeError("detrended")
        parts = (fields[name] for name in ("steps", "pulses") if name in fields)
        return sum(parts, fields["residual"].copy())

    if not TYPE_CHECKING:

        def __getattr__(self, name: str) -> Any:
            method, known = vars(self).get("method"), ", ".join(vars(self))
            raise AttributeError(f"a result of {method} has no {name}, only {known}")

    def __repr__(self) -> str:
        components = method_named(self.method).components
        shape = " x ".join(map(str, np.shape(getattr(self, components[0]))))
        outcome = "converged" if np.all(self.converged) else "not converged"
        if np.ndim(self.converged):
            outcome = f"{np.sum(self.converged)} of {len(self.converged)} channels converged"
        rows = {"components": ", ".join(components)}
        if hasattr(self, "events"):
            steps = sum(event.kind == "step" for event in self.events)
            rows["events"] = f"steps: {steps}, pulses: {len(self.events) - steps}"
        if "peaks" in method_named(self.method).features:
            rows["events"] = f"peaks: {len(self.events)}"
        if hasattr(self, "corners"):
            rows |= {"events": f"knots: {len(self.events)}", "corners": str(len(self.corners))}
        if not getattr(self, "tested", True):
            rows["corners" if "corners" in rows else "events"] = "not listed; pass events=True"
        if hasattr(self, "segments"):
            rows["segments"] = str(len(self.segments))
        optimum = () if np.isnan(self.cost).all() else ("cost", "gap", "iterations")
        for name in optimum + ("sigma", "cutoff"):
            rows[name] = brief(getattr(self, name))
        rows["lambda_"] = ", ".join(filter(None, map(brief, self.lambda_.T)))
        lines = [f"\n  {label:12}{text}" for label, text in rows.items() if text]
        return f"Result of {self.method}: {shape} samples, {outcome}" + "".join(lines)

    def plot(self, channel: int | str = 0) -> "Figure":
        """Draw one channel, with a panel for each component. It needs matplotlib.

        The top panel has the data in grey, and marks the events and the segments' levels. A faint
        band shows where an event may start. A complex result is drawn by its real part.

        Parameters
        ----------
        channel : int or str
            A position from 0, or the name of a pandas column.

        Returns
        -------
        matplotlib.figure.Figure
            A new figure. ``savefig`` writes it, and ``matplotlib.pyplot.show`` displays it.

        Examples
        --------
        >>> figure = sparsefilt.tvd([1.0, 1.2, 0.9, 5.1, 4.8, 5.0]).plot()
        >>> [panel.get_ylabel() for panel in figure.axes]
        ['denoised', 'corrected', 'baseline', 'steps', 'residual']
        """
        from ._plot import draw

        return draw(vars(self), method_named(self.method), channel)


def brief(values: Any) -> str:
    """Return the range of the values that are not NaN."""
    known = np.ravel(values)[~np.isnan(np.ravel(values))]
    if not known.size:
        return ""
    low, high = (f"{x:.3g}" if isinstance(x, float) else str(x) for x in (known.min(), known.max()))
    return low if low == high else f"{low} to {high}"
