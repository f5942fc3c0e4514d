"""What a frame is made of: members, bars, loads and sections, and their quantities."""

from collections.abc import Iterable
from dataclasses import KW_ONLY, dataclass
from typing import Any, ClassVar

import numpy as np

from relcore.core.checks import Array

#: A number, or the name of a variable.
Quantity = float | str


@dataclass(frozen=True)
class Member:
    """A straight beam from the node `start` to the node `end`.

    Each quantity is a number or the name of a variable.

    Parameters
    ----------
    E, I, A
        Its modulus, second moment of area and area.
    pinned
        The ends that carry no moment.
    capacity
        Its plastic moment, with which it can yield anywhere. Without one it bends plastically only
        at a Section, and a plastic analysis asks for it if that could matter under a spread load.
        ``np.inf`` says that it never does.
    squash
        The axial force that yields it, in tension or compression. With n for the axial force's
        share of that, the plastic moment is `capacity` times the lesser of 1 and 9 (1 - n) / 8.
        That is the rule of EN 1993-1-1, 6.2.9.1, for an I-section with 2/9 of its area outside the
        flanges. ``np.inf`` asks for bending alone, with no check of axial force or of buckling.
    """

    start: str
    end: str
    _: KW_ONLY
    E: Quantity
    I: Quantity
    A: Quantity
    pinned: tuple[str, ...] = ()
    capacity: Quantity | None = None
    squash: Quantity | None = None


@dataclass(frozen=True)
class Bar:
    """A member of a truss: pinned at both ends, and loaded only there.

    It yields at the force `squash`, in tension or compression, which an elastic analysis does not
    need. It is checked for buckling between its ends only if it has an `I`.
    """

    start: str
    end: str
    _: KW_ONLY
    E: Quantity
    A: Quantity
    squash: Quantity | None = None
    I: Quantity | None = None
    capacity: ClassVar[None] = None

    @property
    def pinned(self) -> tuple[str, ...]:
        return self.start, self.end


@dataclass(frozen=True)
class Load:
    """`size` times the force (x, y) and the anticlockwise `moment`, at a node; y is upwards.

    `size` is a number or the name of a variable.
    """

    node: str
    size: Quantity
    _: KW_ONLY
    x: float = 0.0
    y: float = 0.0
    moment: float = 0.0


@dataclass(frozen=True)
class SpreadLoad:
    """`size` times the force (x, y) on each unit of a member's own length, in the frame's axes.

    `size` is a number or the name of a variable. For snow on a rafter, given per unit of plan, let
    y be minus the cosine of the pitch.
    """

    member: str
    size: Quantity
    _: KW_ONLY
    x: float = 0.0
    y: float = 0.0
    moment: ClassVar[float] = 0.0


@dataclass(frozen=True, kw_only=True)
class PointLoad(SpreadLoad):
    """A force at the distance `at` along a member, from which an influence line is made."""

    at: float


@dataclass(frozen=True)
class Section:
    """A place where a plastic hinge can form: the end of `member` at `node`.

    `capacity` is its plastic moment in either sense, and `squash` is as for a Member, whose own it
    is by default. Each is a number or the name of a variable. A member's capacity holds as well.
    """

    member: str
    node: str
    capacity: Quantity
    _: KW_ONLY
    squash: Quantity | None = None


def look_up(quantities: list[Quantity], values: dict[str, Any]) -> Array:
    """The quantities along the last axis, after any axes of the values."""
    columns = np.broadcast_arrays(*(values[q] if isinstance(q, str) else q for q in quantities))
    return np.stack(columns, axis=-1).astype(float) if quantities else np.empty(0)


def linear_rows(quantities: list[Quantity], values: dict[str, Any], names: list[str]) -> Array:
    """A row for each quantity: its value, and then its slope for each of the names."""
    own = np.array([values[q] if isinstance(q, str) else q for q in quantities], dtype=float)
    return np.column_stack([own, np.array(quantities, object)[:, None] == np.array(names, object)])


def require_positive(array: Array, names: Iterable[str], what: str) -> None:
    if not (array > 0).all():
        at = tuple(np.argwhere(~(array > 0))[0])
        raise ValueError(
            f"{what} {list(names)[at[-1]]!r} is {array[at]:g}, and must be positive. If it is "
            "random, make it Lognormal or Truncated."
        )
