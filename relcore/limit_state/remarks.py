"""How a solver or a surrogate makes itself known from inside a user's limit state.

The user may wrap either in a function of their own, so a method cannot tell by looking at g. It
listens instead, while it calls g.
"""

import sys
from collections.abc import Callable
from contextvars import ContextVar
from functools import wraps
from typing import Any, NamedTuple, TypeVar, cast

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
#: The outermost call of a method that is under way. A solver checks its earlier runs once in each.
STUDY = ContextVar[object]("study", default=None)
Method = TypeVar("Method", bound=Callable[..., Any])


def study(method: Method) -> Method:
    @wraps(method)
    def as_a_study(*arguments: Any, **options: Any) -> Any:
        token = STUDY.set(STUDY.get() or object())
        try:
            return method(*arguments, **options)
        finally:
            STUDY.reset(token)

    return cast(Method, as_a_study)
