"""From arguments as people bring them to what the C functions take. A `name` is for messages."""

import numbers
import sys
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ._errors import SparseFiltError

Array: TypeAlias = NDArray[np.float64]

DOUBLE, COMPLEX = np.dtype(np.float64), np.dtype(np.complex128)
LARGEST_INT = 2**31 - 1


def is_pandas(x: object) -> bool:
    pandas = sys.modules.get("pandas")
    return pandas is not None and isinstance(x, pandas.Series | pandas.DataFrame)


def from_pandas(name: str, x: Any) -> NDArray[Any]:
    types = list(x.dtypes.items()) if x.ndim == 2 else [(None, x.dtype)]
    for label, kind in types:
        column = name if label is None else f"column {label!r} of {name}"
        if kind.kind not in "biufc" and kind != object:
            raise SparseFiltError(f"{column} must be numeric, not {kind}")
    # Such columns hold NaN as it is, and need no copy.
    if all(isinstance(kind, np.dtype) and kind != object for _, kind in types):
        return np.asarray(x)
    return np.asarray(x.to_numpy(dtype=object, na_value=np.nan))


def from_objects(name: str, values: NDArray[Any]) -> NDArray[Any]:
    """Return an array of Python objects as numbers, with NaN for None."""
    items = [np.nan if item is None else item for item in values.flat]
    for item in items:
        if not isinstance(item, numbers.Number | np.bool_):
            raise SparseFiltError(f"{name} must be numeric, but holds {item!r}")
    kind = COMPLEX if any(map(np.iscomplexobj, items)) else DOUBLE
    try:
        return np.array(items, dtype=kind).reshape(values.shape)
    except OverflowError as problem:
        raise SparseFiltError(f"{name} is too large for a double") from problem


def as_array(name: str, x: Any) -> NDArray[Any]:
    """Return `x` as an array of any type, masked if `x` has masks."""
    if isinstance(x, np.ma.MaskedArray):
        return x
    if is_pandas(x):
        return from_pandas(name, x)
    if hasattr(x, "toarray"):
        raise SparseFiltError(f"{name} is sparse; pass {name}.toarray()")
    is_masked = isinstance(x, list | tuple) and np.ma.MaskedArray in map(type, x)
    try:
        return np.ma.array(x) if is_masked else np.asarray(x)
    except ValueError as problem:
        raise SparseFiltError(f"{name} must be numeric, with rows of one length") from problem


def dense(name: str, x: object) -> NDArray[Any]:
    """Return `x` as float64 or complex128, with NaN where it is masked. Doubles are not copied."""
    if type(x) is np.ndarray and x.dtype is DOUBLE:
        return x
    given = as_array(name, x)
    values = np.asarray(given)
    if values.dtype == object:
        values = from_objects(name, values)
    if values.dtype.kind not in "biufc":
        raise SparseFiltError(f"{name} must be numeric, not {type(x).__name__} of {values.dtype}")
    values = values.astype(COMPLEX if values.dtype.kind == "c" else DOUBLE, copy=False)
    return np.where(np.ma.getmask(given), np.nan, values) if np.ma.is_masked(given) else values


def dense_real(name: str, x: object) -> Array:
    values = dense(name, x)
    if values.dtype.kind == "c":
        raise SparseFiltError(f"{name} is complex, but must be real", "bad_data")
    return values


def packed(values: NDArray[Any]) -> NDArray[Any]:
    """Return `values` as one aligned run of memory."""
    flags = values.flags
    return values if flags.c_contiguous and flags.aligned else values.copy()


def check_dimensions(name: str, values: NDArray[Any]) -> None:
    if values.ndim > 2:
        raise SparseFiltError(
            f"{name} has {values.ndim} dimensions; reshape it to a matrix of samples and channels"
        )


def number(name: str, x: Any) -> float:
    if type(x) is float:
        return x
    if type(x) is int and abs(x) <= LARGEST_INT:
        return float(x)
    values = dense_real(name, x)
    if values.size != 1 or x is None:
        raise SparseFiltError(f"{name} must be one real number, not {x!r}")
    return values.item()


def whole(name: str, x: object) -> int:
    value = number(name, x)
    if value.is_integer() and 0 <= value <= LARGEST_INT:
        return int(value)
    raise SparseFiltError(f"{name} is {x}, but must be a whole number from 0 to {LARGEST_INT}")
