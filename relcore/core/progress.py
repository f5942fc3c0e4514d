"""A progress bar for long runs, where tqdm is installed."""

import os
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress

PATIENCE = 2.0  # seconds before a bar appears


@contextmanager
def progress(total: int, label: str) -> Iterator[Callable[..., None]]:
    """Yield a function to call with each amount of work done, and any words on the state.

    A quick run shows nothing and does not import tqdm. RELCORE_PROGRESS=0 hides every bar.
    """
    due = time.monotonic() + PATIENCE
    wanted = os.environ.get("RELCORE_PROGRESS") != "0"
    bar, done = None, 0

    def advance(amount: int, words: str = "") -> None:
        nonlocal bar, done, wanted
        done += amount
        if bar is not None:
            bar.set_postfix_str(words, refresh=False)
            bar.update(amount)
        elif wanted and time.monotonic() >= due:
            wanted = False
            with suppress(ImportError):
                from tqdm import tqdm

                look = {"desc": label, "postfix": words, "unit_scale": total > 1000}
                bar = tqdm(total=total, initial=done, leave=False, **look)
                stack.enter_context(bar)

    with ExitStack() as stack:
        yield advance
