"""How a solver or a response surface makes itself known from inside a user's limit state.

The user may wrap either in a function of their own, so a method cannot tell by looking at g. It
listens instead, while it calls g.
"""

from typing import NamedTuple

from relcore._notes import Channel


class Remark(NamedTuple):
    #: From a solver: the significant digits of its output.
    digits: int | None = None
    #: From a solver: how many runs it can make at once.
    workers: int = 1
    #: From a program: a variable that moved, yet left the text of the input unchanged.
    hidden: str | None = None
    #: From a surface: its farthest argument from the middle of its runs, in their half-ranges.
    reach: float | None = None


class NotStored(BaseException):
    """Not an Exception, so that it passes any `except` in the user's g."""


REMARKS = Channel[Remark]()
#: While a method listens here, it only wants to know whether a solver has a point already.
STORED_ONLY = Channel[None]()


def before_running() -> None:
    """A solver calls this before it makes new runs."""
    if STORED_ONLY.send():
        raise NotStored
