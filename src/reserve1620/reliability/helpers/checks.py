"""Checks on the methods' arguments. A bad one raises an `InputError` that names it."""

import math
import reprlib
import warnings
from collections.abc import Iterable, Mapping, Sequence
from numbers import Real
from typing import Any, TypeVar, cast

import numpy as np
from numpy.typing import ArrayLike

from reserve1620.errors import InputError
from reserve1620.reliability.helpers.numbers import Floats

LARGEST = 1e15
"""No argument may be larger. Up to here, a double holds every whole number exactly."""
Values = ArrayLike | Iterable[float]
"""One number, or many: a list, an array, a pandas column or a generator."""
_Item = TypeVar("_Item")


def require(holds: bool | np.bool_, problem: str) -> None:
    """Refuse the input, with `problem` as the message, unless the condition holds."""
    if not holds:
        raise InputError(problem)


def as_array(values: Any, name: str) -> Floats:
    """The values as doubles, in the shape that was given. A generator is read once."""
    is_lazy = isinstance(values, Iterable) and not isinstance(values, Sequence | Mapping)
    try:
        if is_lazy and not hasattr(values, "__array__"):
            values = list(values)
        if np.ma.is_masked(values):
            raise TypeError
        array = np.asarray(values)
        if array.dtype.kind in "cmM" or values is None:
            raise TypeError
        # A float32 0.1 means 0.1, and not the double that is nearest to its bits.
        array = array.astype(str) if array.dtype == np.float32 else array
        return array.astype(np.float64, copy=False)
    except (TypeError, ValueError, OverflowError):
        raise InputError(f"{name} must be a number, or a list or an array of numbers") from None


def checked(values: Values, name: str, high: float = LARGEST, low: float = 0) -> Floats:
    """The values as one row of doubles, each of which must be from `low` to `high`."""
    given = as_array(values, name)
    array = np.atleast_1d(given)
    if array.ndim != 1:
        raise InputError(f"{name} must be one row of numbers, not of shape {array.shape}")
    is_sound = (array >= low) & (array <= high)
    if not is_sound.all():
        place = int(is_sound.argmin())
        where = f"{name}[{place}]" if given.ndim else name
        fix = "give a fraction, not per cent: .02 for 2%" if high == 1 < array[place] else ""
        problem = f"{where} is {array[place]:g}, and must be from {low:g} to {high:g}"
        raise InputError(problem, fix=fix)
    return array


def paired(values: Any, leader: Any, name: str) -> Any:
    """A pandas Series in the order of another's labels. Anything else is left to pair by position.

    So is a Series if either has the default index, 0, 1, 2, or if the two share no label.
    """
    if not (hasattr(values, "reindex") and hasattr(leader, "reindex")):
        return values
    own, wanted = values.index.tolist(), leader.index.tolist()
    if own == wanted or set(own).isdisjoint(wanted):
        return values
    if any(labels == list(range(len(labels))) for labels in (own, wanted)):
        if set(own) == set(wanted):
            doubt = f"{name} is paired by position; to pair it by label, use .sort_index() on both"
            warnings.warn(doubt, stacklevel=4)
        return values
    fix = "give both the same labels, or pair them by position with .to_numpy()"
    if lacking := set(wanted) - set(own):
        raise InputError(f"{name} has no label {min(lacking, key=wanted.index)!r}", fix=fix)
    if not values.index.is_unique:
        raise InputError(f"{name} has a label twice, so it cannot be paired by label", fix=fix)
    return values.reindex(leader.index)


def comparable(values: Values, name: str) -> Floats:
    """The values as doubles, in the shape that was given. Any but NaN is allowed."""
    array = as_array(values, name)
    require(not np.isnan(array).any(), f"{name} is not a number")
    return array


def number(value: Any, name: str, high: float = LARGEST, low: float = 0) -> float:
    """The value as one number, which must be from `low` to `high`."""
    if type(value) in (int, float) and low <= value <= high:
        return cast(float, value)
    is_one = not isinstance(value, str | bytes) and as_array(value, name).ndim == 0
    require(is_one, f"{name} must be one number, not {reprlib.repr(value)}")
    return float(checked(value, name, high, low)[0])


def count(value: Any, name: str) -> int:
    """The value as one whole number, which must be zero or more."""
    found = number(value, name)
    require(found == int(found), f"{name} is {found:g}, and must be a whole number")
    return int(found)


def positive(**values: Any) -> None:
    """Refuse any named value that is not a finite number above zero."""
    for name, value in values.items():
        is_nan = isinstance(value, Real) and math.isnan(value)
        found = math.nan if is_nan else number(value, name, math.inf, -math.inf)
        require(0 < found < math.inf, f"{name} is {found:g}, and must be above 0")


def instance(value: object, kind: type, name: str) -> None:
    """Refuse a value that is not of the given type."""
    if not isinstance(value, kind):
        raise InputError(f"{name} must be of type {kind.__name__}, not {reprlib.repr(value)}")


def listed(values: Iterable[_Item], kind: type, name: str) -> list[_Item]:
    """The items as a list. Each must be of the given type, and a string is not taken as a list."""
    if isinstance(values, str | bytes) or not isinstance(values, Iterable):
        raise InputError(f"{name} must be a list, not {reprlib.repr(values)}")
    items = list(values)
    for place, item in enumerate(items):
        if not isinstance(item, kind):
            instance(item, kind, f"{name}[{place}]")
    return items


def keep(frozen: object, **values: object) -> None:
    """Replace fields of a frozen dataclass with their checked values."""
    for name, value in values.items():
        object.__setattr__(frozen, name, value)
