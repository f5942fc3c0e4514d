"""Lines of members, and the straightening of those that only rounding has bent.

With no limit on axial force, the least kink in a beam between two supports makes it an arch.
"""

import math
from collections import defaultdict
from collections.abc import Collection, Mapping
from itertools import combinations, pairwise

import numpy as np

from relcore.core.checks import Array

#: A line is straight if no node is further from its chord than this share of its length. Rounding
#: to the millimetre can do that to a line of one metre, and steel is not made much straighter.
STRAIGHT = 1.5e-3
#: Two members that turn by more than this, in radians, meet at a corner however short they are.
CORNER = 0.5
#: Pieces of a curve meet at 8 to 16 times their own crookedness; a sharper turn is a kink.
KINK = 24
#: Straightening one line can bend another that crosses it, so all are gone over again.
MAX_SWEEPS = 200
DONE = 1e-12  # a run less crooked than this is done


def lines(
    nodes: Mapping[str, Array], pairs: list[tuple[str, str]], stops: Collection[str]
) -> list[list[str]]:
    """The members' pairs of nodes, joined end to end up to a corner or one of the `stops`."""
    bearings = defaultdict[str, dict[str, float]](dict)
    for node, other in [*pairs, *(pair[::-1] for pair in pairs)]:
        bearings[node][other] = math.atan2(*nodes[other] - nodes[node])
    turns = [
        (abs(abs(around[a] - around[b]) - math.pi), a, node, b)
        for node, around in bearings.items()
        for a, b in combinations(around, 2)
    ]
    # Each line is kept in both directions, under its last two nodes.
    ending = {(a, b): [a, b] for a, around in bearings.items() for b in around}
    for turn, a, node, b in sorted(turns, key=lambda entry: entry[0]):
        first, second = ending.get((a, node)), ending.get((b, node))
        goes_on = turn < CORNER and node not in stops
        if goes_on and first and second and not {*first[:-1]} & {*second}:  # never into a ring
            del ending[a, node], ending[b, node]
            line = first + second[-2::-1]
            ending[line[-2], line[-1]], ending[line[1], line[0]] = line, line[::-1]
    place = {node: i for i, node in enumerate(nodes)}
    return [line for line in ending.values() if place[line[0]] < place[line[-1]]]


def straightened(
    nodes: Mapping[str, Array], pairs: list[tuple[str, str]], supports: Collection[str]
) -> dict[str, Array]:
    """The nodes, each moved on to the chord of any straight run that passes through it."""
    points = np.array(list(nodes.values()))
    points, place = points - points[0], {node: i for i, node in enumerate(nodes)}
    long_lines = [line for line in lines(nodes, pairs, supports) if len(line) > 2]
    numbered = [[place[node] for node in line] for line in long_lines]
    runs = [line[i : j + 1] for line in numbered for i, j in _straight_runs(points[line])]
    for _ in range(MAX_SWEEPS):
        if not (runs_bent := [run for run in runs if _crookedness(points[run]).max() > DONE]):
            break
        for run in runs_bent:
            points[run] -= _offsets(points[run])
    return dict(zip(nodes, points))


def _straight_runs(points: Array) -> list[tuple[int, int]]:
    """The first and last places of each straight part of a line. A curve has none."""

    def crooked(i: int, j: int) -> float:
        return float(_crookedness(points[i : j + 1]).max())

    def split(i: int, j: int) -> list[int]:  # Douglas and Peucker's rule
        if crooked(i, j) <= STRAIGHT:
            return [j]
        furthest = i + int(_crookedness(points[i : j + 1]).argmax())
        return split(i, furthest) + split(furthest, j)

    ends = [0]
    for j in split(0, len(points) - 1):
        if len(ends) > 1 and crooked(ends[-2], j) <= STRAIGHT:  # a needless split
            ends.pop()
        ends.append(j)
    chords = np.diff(points[ends], axis=0) @ [1, 1j]
    turns = [math.inf, *abs(np.angle(chords[1:] / chords[:-1])), math.inf]
    return [
        run
        for run, sides in zip(pairwise(ends), pairwise(turns))
        if min(sides) > KINK * crooked(*run)
    ]


def _offsets(points: Array) -> Array:
    """From the chord between the first point and the last, to each point."""
    x, y = points[-1] - points[0]
    across = np.array([-y, x]) / math.hypot(x, y)
    return np.outer((points - points[0]) @ across, across)


def _crookedness(points: Array) -> Array:
    return np.hypot(*_offsets(points).T) / math.dist(points[0], points[-1])
