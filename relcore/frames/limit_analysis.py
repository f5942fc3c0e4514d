"""The kinematic theorem: every mechanism of a frame that only bends, at its sections."""

from functools import lru_cache

import numpy as np

from relcore.core.checks import Array
from relcore.frames.frame import ROUNDING, Frame
from relcore.frames.mechanism import Mechanism
from relcore.frames.yielding import Places

MAX_SECTIONS = 64  # a mechanism's hinges are held as the bits of one integer
MAX_MECHANISMS, MAX_PAIRS = 20_000, 2 * 10**7  # more would take over a few seconds


class TooManyMechanismsError(ValueError):
    """The mechanisms cannot all be listed."""


def mechanisms(frame: Frame) -> list[Mechanism]:
    """Every mechanism with one degree of freedom, in both senses, fewest hinges first.

    Each has the margin sum M_p abs(theta) - sum P delta, and the least of their factors is the
    collapse factor (the kinematic theorem). Their number grows exponentially with the frame.
    Beyond 20,000 they are refused, and so they are with a spread load or a squash load, where they
    have no end. `collapse_factor` and `collapse_probability` do not need them.

    Returns
    -------
    list of Mechanism

    References
    ----------
    Thoft-Christensen and Murotsu (1986), Application of Structural Systems Reliability Theory.

    Examples
    --------
    >>> from relcore import frames
    >>> frames.mechanisms(frames.propped_cantilever())
    [3 Mp + 2 P, 3 Mp − 2 P]
    """
    frame._require_bending_at_sections("A list of mechanisms")
    places, theta = Places(frame), _rotations(frame)
    return [Mechanism(places, flow, abs(flow)) for flow in np.hstack([theta, 0 * theta])]


def closing(frame: Frame, hinges: list[int]) -> Array | None:
    """The rotations, the last being 1, if the last of these hinges completes a mechanism."""
    *earlier, last = frame._self_stresses[hinges]
    shares = np.linalg.lstsq(np.transpose(earlier), last)[0] if earlier else np.empty(0)
    if np.linalg.norm(last - (shares @ earlier if earlier else 0)) > 10 * ROUNDING:
        return None
    theta = np.zeros(len(frame._sections))
    theta[hinges] = np.append(-shares, 1)
    return np.where(abs(theta) > 10 * ROUNDING, theta, 0)


@lru_cache(maxsize=16)
def _rotations(frame: Frame) -> Array:
    """One mechanism to a row, each scaled so that its least rotation is 1."""
    theta = _circuits(frame._self_stresses)
    theta = theta / np.where(theta, abs(theta), np.inf).min(axis=1, keepdims=True)
    theta = np.vstack([theta, 0.0 - theta])
    return theta[np.lexsort([*-theta.round(6).T[::-1], (theta != 0).sum(axis=1)])]


def _circuits(balanced: Array) -> Array:
    """All solutions of balanced' theta = 0 from which no hinge can be left out.

    Elimination gives a basis with one free hinge each. The other hinges are then taken in turn,
    and two known mechanisms are combined wherever that closes the hinge: the hand method of
    combining mechanisms, done exhaustively.
    """
    from scipy.linalg import qr

    count, rank = balanced.shape
    _require_few(count, MAX_SECTIONS)
    order = qr(balanced.T, pivoting=True)[2] if rank else np.arange(count)
    bound, free = order[:rank], order[rank:]
    theta = np.eye(count)[free]
    theta[:, bound] = -np.linalg.solve(balanced[bound].T, balanced[free].T).T
    bits = np.uint64(1) << np.arange(count, dtype=np.uint64)
    seen = bits[free].sum()
    for done, hinge in enumerate(sorted(bound, key=lambda j: (abs(theta[:, j]) > ROUNDING).sum())):
        theta = _tidy(theta)
        turning, still = theta[theta[:, hinge] != 0], theta[theta[:, hinge] == 0]
        _require_few(len(turning) ** 2, 2 * MAX_PAIRS)
        masks = (turning != 0) @ bits & seen
        most = done + 2  # two mechanisms with more hinges between them combine into no minimal one
        near = [
            np.flatnonzero(np.bitwise_count(m | masks[:i]) <= most) for i, m in enumerate(masks)
        ]
        first = np.repeat(np.arange(len(near)), [len(n) for n in near])
        _require_few(len(first), 20 * MAX_MECHANISMS)
        if len(first):
            unit = turning / turning[:, [hinge]]
            combined = _tidy(unit[first] - unit[np.concatenate(near)])
            used, at = np.unique((combined != 0) @ bits & seen, return_index=True)
            _require_few(len(used) + len(theta), 2 * MAX_MECHANISMS)
            rivals = np.append(used, (still != 0) @ bits & seen)
            minimal = [np.count_nonzero(rivals & mask == rivals) == 1 for mask in used]
            theta = np.vstack([theta, combined[at[minimal]]])
        _require_few(2 * len(theta), MAX_MECHANISMS)
        seen |= bits[hinge]
    return _tidy(theta)


def _tidy(theta: Array) -> Array:
    theta = theta / abs(theta).max(axis=1, keepdims=True)
    return np.where(abs(theta) > ROUNDING, theta, 0)


def _require_few(count: int, most: int) -> None:
    if count > most:
        raise TooManyMechanismsError(
            f"The frame has too many mechanisms to list (the limits are {MAX_MECHANISMS:,} "
            f"mechanisms and {MAX_SECTIONS} sections). Use collapse_probability or sample_paths, "
            "which need no list."
        )
