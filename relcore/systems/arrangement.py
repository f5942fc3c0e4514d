"""Which combinations of failed elements bring a system down."""

from collections.abc import Callable, Hashable, Iterable, Sequence
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from relcore.core.checks import Array, as_count
from relcore.core.report import Report, Table

#: Limits that keep the building of a diagram to a few seconds.
MAX_ELEMENTS, MAX_SETS, MAX_NODES, MAX_COMPARISONS = 1000, 2000, 50_000, 2 * 10**7
SHOWN = 8  # sets in a printed arrangement

#: The two outcomes, which are also the first two nodes of every level of a diagram.
STANDS, FAILS = 0, 1
START = 2  # the node after them, where the first level begins

Sets = tuple[tuple[int, ...], ...]
#: (what is known so far, the next element, whether it has failed) -> True, False or what is known.
Rule = Callable[[Any, int, bool], Hashable]


class Arrangement(Report):
    """The logic of a system of elements numbered from 0. Build one with a class method.

    It is held as a decision diagram: the elements are asked in turn whether they have failed,
    and histories with the same prospects share a node. The paths through it exclude one another,
    so probabilities are only ever added.

    Examples
    --------
    >>> import relcore as rc
    >>> rc.Arrangement.from_cut_sets([[0], [1, 2]], n=3).path_sets
    ((0, 1), (0, 2))
    """

    def __init__(self, order: Sequence[int], start: Hashable, rule: Rule, k: int = 0) -> None:
        self.size, self._order = len(order), list(order)
        self._k = k  # if any k elements bring it down, whichever they are
        self._levels: list[Any] = []
        states, nodes = [start], 0
        for element in order:
            following: dict[Hashable, int] = {}
            links = [(STANDS, STANDS), (FAILS, FAILS)]
            for state in states:
                held, failed = (
                    int(s)
                    if isinstance(s, bool)
                    else following.setdefault(s, len(following) + START)
                    for s in (rule(state, element, False), rule(state, element, True))
                )
                links.append((held, failed))
            self._levels.append(np.array(links).T)
            states, nodes = list(following), nodes + len(states)
            if nodes > MAX_NODES:
                raise _too_tangled()

    @classmethod
    def k_out_of_n(cls, k: int, n: int) -> "Arrangement":
        """Fails when any k of the n elements have failed: k = 1 is series, k = n is parallel."""
        n = as_count(n, "n", most=MAX_ELEMENTS)
        k = as_count(k, "k", most=n)

        def rule(state: tuple[int], element: int, failed: bool) -> Hashable:
            needed = state[0] - failed
            return needed == 0 if needed in (0, n - element) else (needed,)

        return cls(range(n), (k,), rule, k)

    @classmethod
    def consecutive(cls, k: int, n: int) -> "Arrangement":
        """Fails when k neighbours in a row of n have failed."""
        n = as_count(n, "n", most=MAX_ELEMENTS)
        k = as_count(k, "k", most=n)

        def rule(state: tuple[int], element: int, failed: bool) -> Hashable:
            needed = state[0] - 1 if failed else k
            return needed == 0 if needed == 0 or needed >= n - element else (needed,)

        return cls(range(n), (k,), rule)

    @classmethod
    def from_cut_sets(cls, sets: Iterable[Iterable[int]], n: int) -> "Arrangement":
        """The failure-mode view: fails when all the elements of any one set have failed."""
        return cls._from_sets(sets, n, decisive=True)

    @classmethod
    def from_path_sets(cls, sets: Iterable[Iterable[int]], n: int) -> "Arrangement":
        """The stable-configuration view: stands while all the elements of any one set hold."""
        return cls._from_sets(sets, n, decisive=False)

    @classmethod
    def _from_sets(cls, sets: Iterable[Iterable[int]], n: int, decisive: bool) -> "Arrangement":
        n = as_count(n, "n", most=MAX_ELEMENTS)
        listed: list[list[int]] = []
        for members in sets:
            if len(listed) == MAX_SETS:
                raise ValueError(f"The limit is {MAX_SETS:,} sets. Try k_out_of_n or consecutive.")
            if not isinstance(members, Iterable) or not (members := list(members)):
                raise ValueError("Each set must list its elements, as in [[0, 1], [1, 2]].")
            listed.append([as_count(i, "An element's number", 0, n - 1) for i in members])
        if not listed:
            raise ValueError("Give at least one set, as in [[0, 1], [1, 2]].")
        work = 0

        def rule(state: frozenset[int], element: int, failed: bool) -> Hashable:
            nonlocal work
            bit = 1 << element
            others = [mask for mask in state if not mask & bit]
            shortened = [mask ^ bit for mask in state if mask & bit] if failed == decisive else []
            if 0 in shortened:
                return decisive
            work += 5 * len(state) + len(others) * len(shortened)
            if work > MAX_COMPARISONS:
                raise _too_tangled()
            return frozenset(shortened + _not_containing(others, shortened)) or not decisive

        # Asking the members of a set one after another keeps the diagram narrow.
        order = dict.fromkeys([*(i for members in listed for i in members), *range(n)])
        return cls(list(order), frozenset(sum(1 << i for i in set(s)) for s in listed), rule)

    @cached_property
    def cut_sets(self) -> Sets:
        """The minimal cut sets, each of which is a way to fail."""
        return self._minimal_sets(FAILS)

    @cached_property
    def path_sets(self) -> Sets:
        """The minimal path sets, each of which is a way to stand."""
        return self._minimal_sets(STANDS)

    def fails(self, failed: ArrayLike) -> Any:
        """Whether the system fails, given booleans whose first axis runs over the elements."""
        failed = np.asarray(failed)
        if failed.shape[:1] != (self.size,) or not np.isin(failed, (0, 1)).all():
            raise ValueError(
                f"Give true or false for each of {self.size} elements, on the first axis."
            )
        node = np.full(failed.shape[1:], START)
        for element, links in zip(self._order, self._levels):
            node = links[failed[element].astype(int), node]
        return (node == FAILS)[()]

    def _margin(self, margins: Array) -> Array:
        """The system's margin from its elements': the least in series, the greatest in parallel."""
        if self._k:
            undefined = np.isnan(margins).any(axis=0)
            kth = margins.min(axis=0) if self._k == 1 else np.sort(margins, axis=0)[self._k - 1]
            return np.where(undefined, np.nan, kth)
        value = np.array([[np.inf], [-np.inf]])
        for element, (if_held, if_failed) in zip(self._order[::-1], self._levels[::-1]):
            value = np.maximum(value[if_failed], np.minimum(margins[element], value[if_held]))
        return value[START]

    @cached_property
    def _is_series(self) -> bool:
        return bool(self.fails(np.eye(self.size)).all())

    def _along_with(self, also: int) -> "Arrangement":
        """Fails when this arrangement and the element `also` both do."""
        links = dict(zip(self._order, self._levels))

        def rule(state: tuple[int, bool], element: int, failed: bool) -> Hashable:
            node, asked = int(links[element][int(failed), state[0]]), state[1] or element == also
            if node == STANDS or (element == also and not failed):
                return False
            return (node == FAILS and asked) or (node, asked)

        return Arrangement(self._order, (START, False), rule)

    def _probability(self, fails: Array, holds: Array, outcome: int) -> Array:
        """P(outcome) for independent elements, whose probabilities run along the first axis."""
        value = np.eye(2)[outcome][:, None, None]
        for element, (if_held, if_failed) in zip(self._order[::-1], self._levels[::-1]):
            value = holds[element] * value[if_held] + fails[element] * value[if_failed]
        return value[START]

    def _events(self, outcome: int, limit: int) -> list[dict[int, bool]]:
        """The exclusive ways to an outcome, as {element: failed}."""
        paths, open_ = [], [(START, dict[int, bool]())]
        for element, links in zip(self._order, self._levels):
            grown = []
            for node, path in open_:
                held, failed = links[:, node]
                if held == failed:
                    grown.append((held, path))
                else:
                    grown += [(held, path | {element: False}), (failed, path | {element: True})]
            paths += [path for node, path in grown if node == outcome]
            open_ = [(node, path) for node, path in grown if node > FAILS]
            if len(paths) + len(open_) > limit:  # an open path can still lead to either outcome
                raise ValueError(
                    f"With unequal correlations the arrangement may have {limit:,} exclusive "
                    "events, and this has more. Use one correlation for all pairs, or "
                    "failure_probability."
                )
        return paths

    def _minimal_sets(self, outcome: int) -> Sets:
        sets: list[list[int]] = [[0], []] if outcome == STANDS else [[], [0]]
        for element, links in zip(self._order[::-1], self._levels[::-1]):
            sets = [
                sets[without]
                + [mask | 1 << element for mask in _not_containing(sets[with_], sets[without])]
                for with_, without in zip(links[outcome], links[1 - outcome])
            ]
            if max(map(len, sets)) > MAX_SETS:
                raise ValueError(f"There are more than {MAX_SETS:,} minimal sets to list.")
        members = [tuple(i for i in range(self.size) if mask >> i & 1) for mask in sets[START]]
        return tuple(sorted(members, key=lambda s: (len(s), s)))

    def _report(self) -> tuple[str, list[Table]]:
        rows = []
        for label, name in [("fails if all fail", "cut_sets"), ("stands if all hold", "path_sets")]:
            try:
                sets = [f"{{{', '.join(map(str, s))}}}" for s in getattr(self, name)]
            except ValueError:
                sets = ["too many sets to list"]
            more = f" and {len(sets) - SHOWN} more" if len(sets) > SHOWN else ""
            rows.append((label, " or ".join(sets[:SHOWN]) + more))
        return f"Arrangement of {self.size} elements", [Table([], rows)]


def _not_containing(masks: list[int], smaller: list[int]) -> list[int]:
    """The sets, written as bit masks, that contain none of the `smaller` ones."""
    return [mask for mask in masks if not any(mask & other == other for other in smaller)]


def _too_tangled() -> ValueError:
    return ValueError(
        "The arrangement is too tangled to split into exclusive events (the limit is "
        f"{MAX_NODES:,} nodes). Write it as one limit state and use failure_probability."
    )
