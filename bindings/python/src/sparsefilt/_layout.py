"""Where an input has its samples and channels, and components in the same form."""

import sys
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._convert import check_dimensions, dense, is_pandas
from ._errors import SparseFiltError, warn

DOUBLE_BYTES = 8


def time_axis(shape: tuple[int, ...], axis: int | None) -> int:
    if axis is not None:
        if not isinstance(axis, int | np.integer) or not -len(shape) <= axis < len(shape):
            raise SparseFiltError(f"axis is {axis!r}, but y has the shape {shape}")
        return int(axis) % len(shape)
    if len(shape) == 1 or shape[0] >= shape[1] or shape[0] == 0:
        return 0
    if shape[0] == 1:
        return 1
    warn(
        f"y has {shape[0]} samples and {shape[1]} channels, since time runs along axis 0. Pass "
        "axis=1 if each row is a channel, or axis=0 to confirm this",
        "axis",
    )
    return 0


class Layout:
    """The input of a solve, as the library reads it."""

    __slots__ = ("axis", "channels", "is_complex", "labelled", "samples", "strides", "values")

    def __init__(self, y: object, axis: int | None) -> None:
        values = dense("y", y)
        check_dimensions("y", values)
        values = values if values.ndim else values.reshape(1)
        # The library's strides are whole doubles, and do not run backwards.
        if not values.flags.aligned or min(values.strides) < 0:
            values = values.copy()
        self.values = values
        self.labelled: Any = y if y is not values and is_pandas(y) else None
        self.is_complex = values.dtype.kind == "c"
        self.axis = time_axis(values.shape, axis)
        # Samples and channels, and the stride of each.
        order = -1 if self.axis else 1
        shape, strides = values.shape[::order] + (1,), values.strides[::order] + (0,)
        self.samples, self.channels = shape[:2]
        self.strides = strides[0] // DOUBLE_BYTES, strides[1] // DOUBLE_BYTES

    def arrange(self, rows: NDArray[Any]) -> Any:
        """Return a component, given with a channel in each row, in the form of the input."""
        component = rows if self.axis else rows.T
        y = self.labelled
        if y is None:
            return component
        pandas = sys.modules["pandas"]
        if y.ndim == 1:
            return pandas.Series(component, index=y.index, name=y.name, copy=False)
        return pandas.DataFrame(component, index=y.index, columns=y.columns, copy=False)
