"""How a solver or a surrogate makes itself known from inside a user's limit state.

The user may wrap either in a function of their own, so a method cannot tell by looking at g. It
listens instead, while it calls g.
"""

import sys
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
