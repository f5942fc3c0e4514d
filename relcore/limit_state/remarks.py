"""How a solver or a surrogate makes itself known from inside a user's limit state.

The user may wrap either in a function of their own, so a method cannot tell by looking at g. It
listens instead, while it calls g.
"""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from typing import NamedTuple

from relcore.core.notes import Channel

FLOAT_DIGITS = sys.float_info.dig + 1


class Remark(NamedTuple):
    #: The significant digits to which its value can be trusted.
    digits: int = FLOAT_DIGITS
    #: From a solver: how many runs it can make at once.
    workers: int = 0
    #: From a program: a variable that moved, yet left the text of the input unchanged.
    hidden: str | None = None
    #: From a surrogate: its farthest argument from the middle of its runs, in their half-ranges.
    reach: float | None = None


REMARKS = Channel[Remark]()


@contextmanager
def steps_shown() -> Iterator[None]:
    """Around the points of a finite difference, whose steps a solver's template must show."""
    with REMARKS.listen() as heard:
        yield
    if hidden := [remark.hidden for remark in heard if remark.hidden]:
        raise ValueError(
            f"The template writes {hidden[0]} to too few digits to show a finite-difference step, "
            "so it would count as a constant. Lengthen its format, or raise `step`."
        )
