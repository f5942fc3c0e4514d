"""The two theorems of plastic collapse: every mechanism of a frame, and the linear program."""

import math
from dataclasses import dataclass
from weakref import WeakKeyDictionary

import numpy as np

from relcore.core.checks import Array, ConvergenceError
from relcore.frames.frame import ROUNDING, Frame, Values, one_case

MAX_SECTIONS = 64  # a mechanism's hinges are held as the bits of one integer
MAX_MECHANISMS, MAX_PAIRS = 20_000, 2 * 10**7  # more would take over a few seconds
#: A section this many times the weakest is capped there, to keep the linear program well scaled.
#: If such a one yields, the cap is raised by the second factor.
STRONGEST, RAISED = 1e6, 1e4

_known: WeakKeyDictionary[Frame, Array] = WeakKeyDictionary()


class TooManyMechanismsError(ValueError):
    """The mechanisms cannot all be listed."""


@dataclass(frozen=True, repr=False, eq=False)
class Mechanism:
    """A way to collapse. Printed, it reads as its safety margin.

    Attributes
    ----------
    rotations
        The rotation of each hinge, by its section's name, with the sign of its moment.
    margin
        The plastic work less the work of the loads, as a coefficient for each variable. A part
        that is a plain number is under the empty name.
    """

    frame: Frame
    _theta: Array

    @property
    def rotations(self) -> dict[str, float]:
        return {name: float(t) for name, t in zip(self.frame.sections, self._theta) if t}

    @property
    def margin(self) -> dict[str, float]:
        quantities = [s.capacity for s in self.frame.sections.values()]
        quantities += [load.size for load in self.frame.loads]
        terms: dict[str, float] = {}
        for quantity, work in zip(quantities, works(self.frame, self._theta).tolist()):
            name, size = (quantity, 1) if isinstance(quantity, str) else ("", quantity)
            terms[name] = terms.get(name, 0) + size * work
        return {name: value for name, value in terms.items() if value}

    def factor(self, values: Values = None) -> float:
        """The multiple of the loads that this mechanism needs; infinite if they do not drive it."""
        given = one_case(self.frame, values)
        plastic, loads = np.split(works(self.frame, self._theta), [len(self._theta)])
        external = -loads @ self.frame._sizes(given)
        internal = plastic @ self.frame._capacities(given)
        return float(internal / external) if external > 0 else math.inf

    @property
    def displacements(self) -> dict[str, Array]:
        """The movement (x, y) of each node that goes with the rotations."""
        frame, moved = self.frame, np.zeros(3 * len(self.frame.nodes))
        deformations = np.zeros(frame._equilibrium.shape[1])
        deformations[frame._section_forces] = self._theta
        u = np.linalg.lstsq(frame._equilibrium.T, deformations)[0]
        moved[frame._free] = u[: len(frame._free)]
        return dict(zip(frame.nodes, moved.reshape(-1, 3)[:, :2]))

    def __repr__(self) -> str:
        text = ""
        for name, value in self.margin.items():
            size = "" if f"{abs(value):.4g}" == "1" and name else f"{abs(value):.4g} "
            text += f" {'+' if value > 0 else '−'} {size}{name}".rstrip()
        return text.removeprefix(" + ").strip()


def mechanisms(frame: Frame) -> list[Mechanism]:
    """Every mechanism with one degree of freedom, in both senses, fewest hinges first.

    Each has the margin sum M_p abs(theta) - sum P delta, and the least of their factors is the
    collapse factor (the kinematic theorem). Their number grows exponentially with the frame,
    and beyond 20,000 they are refused; `collapse_factor`,
    `collapse_probability`, `hinge_history` and `sample_paths` do not need them.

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
    return [Mechanism(frame, theta) for theta in rotations(frame)]


def static_limit(frame: Frame, sizes: Array, capacities: Array) -> tuple[float, Array]:
    """The collapse factor by the static theorem, and from its dual the mechanism's rotations."""
    from scipy.optimize import linprog

    if not (reach := abs(moments := driving(frame, sizes)).max()):
        return math.inf, moments
    moments = np.column_stack([moments / reach, frame._self_stresses])
    unit = min(capacities[capacities > 0], default=1)
    while True:
        limits = np.tile(np.minimum(capacities / unit, STRONGEST), 2)
        cost = -np.eye(moments.shape[1])[0]  # the first unknown is the factor
        found = linprog(cost, np.vstack([moments, -moments]), limits, bounds=(None, None))
        if not found.success:
            raise ConvergenceError(f"The linear program failed: {found.message}")
        if not (abs(found.ineqlin.marginals[limits == STRONGEST]) > ROUNDING).any():
            sagging, hogging = np.split(found.ineqlin.marginals, 2)
            return float(found.x[0] * unit / reach), _least_one(_tidy((hogging - sagging)[None]))[0]
        unit *= RAISED


def driving(frame: Frame, sizes: Array) -> Array:
    """The part of the loads' section moments that no self-stress can take away."""
    moments = sizes @ frame._static_moments.T
    moments -= moments @ frame._self_stresses @ frame._self_stresses.T
    bends = abs(moments).max(axis=-1) > ROUNDING / 100 * load_scale(frame, sizes)
    return moments * bends[..., None]


def load_scale(frame: Frame, sizes: Array) -> Array:
    """The moment that loads of these sizes would typically cause; the yardstick for zero."""
    arm = frame._lengths.mean()
    reach = [math.hypot(load.x, load.y) * arm + abs(load.moment) for load in frame.loads]
    return abs(sizes) @ np.array(reach)


def works(frame: Frame, theta: Array) -> Array:
    """A margin's coefficients for each capacity and then each load, from hinge rotations."""
    external = theta @ frame._static_moments
    external[abs(external) < ROUNDING / 10 * load_scale(frame, np.eye(len(frame.loads)))] = 0
    return np.concatenate([abs(theta), -external], axis=-1)


def closing(frame: Frame, hinges: list[int]) -> Array | None:
    """The rotations, the last being 1, if the last of these hinges completes a mechanism."""
    *earlier, last = frame._self_stresses[hinges]
    shares = np.linalg.lstsq(np.transpose(earlier), last)[0] if earlier else np.empty(0)
    if np.linalg.norm(last - (shares @ earlier if earlier else 0)) > 10 * ROUNDING:
        return None
    theta = np.zeros(len(frame.sections))
    theta[hinges] = np.append(-shares, 1)
    return np.where(abs(theta) > 10 * ROUNDING, theta, 0)


def rotations(frame: Frame) -> Array:
    """One mechanism to a row, each scaled so that its least rotation is 1."""
    if frame not in _known:
        theta = _least_one(_circuits(frame._self_stresses))
        theta = np.vstack([theta, 0.0 - theta])
        _known[frame] = theta[np.lexsort([*-theta.round(6).T[::-1], (theta != 0).sum(axis=1)])]
    return _known[frame]


def _circuits(balanced: Array) -> Array:
    """All solutions of balanced' theta = 0 from which no hinge can be left out.

    Elimination gives a basis with one free hinge each. The other hinges are then taken in turn,
    and two known mechanisms are combined wherever that closes the hinge: the hand method of
    combining mechanisms, done exhaustively.
    """
    from scipy.linalg import qr

    count, rank = balanced.shape
    if count > MAX_SECTIONS:
        raise _too_many()
    order = qr(balanced.T, pivoting=True)[2] if rank else np.arange(count)
    bound, free = order[:rank], order[rank:]
    theta = np.eye(count)[free]
    theta[:, bound] = -np.linalg.solve(balanced[bound].T, balanced[free].T).T
    bits = np.uint64(1) << np.arange(count, dtype=np.uint64)
    seen = bits[free].sum()
    for done, hinge in enumerate(sorted(bound, key=lambda j: (abs(theta[:, j]) > ROUNDING).sum())):
        theta = _tidy(theta)
        turning, still = theta[theta[:, hinge] != 0], theta[theta[:, hinge] == 0]
        if len(turning) ** 2 > 2 * MAX_PAIRS:
            raise _too_many()
        masks = (turning != 0) @ bits & seen
        most = done + 2  # two mechanisms with more hinges between them combine into no minimal one
        near = [
            np.flatnonzero(np.bitwise_count(m | masks[:i]) <= most) for i, m in enumerate(masks)
        ]
        first = np.repeat(np.arange(len(near)), [len(n) for n in near])
        if len(first) > 20 * MAX_MECHANISMS:
            raise _too_many()
        if len(first):
            unit = turning / turning[:, [hinge]]
            combined = _tidy(unit[first] - unit[np.concatenate(near)])
            used, at = np.unique((combined != 0) @ bits & seen, return_index=True)
            if len(used) + len(theta) > 2 * MAX_MECHANISMS:
                raise _too_many()
            rivals = np.append(used, (still != 0) @ bits & seen)
            minimal = [np.count_nonzero(rivals & mask == rivals) == 1 for mask in used]
            theta = np.vstack([theta, combined[at[minimal]]])
        if 2 * len(theta) > MAX_MECHANISMS:
            raise _too_many()
        seen |= bits[hinge]
    return _tidy(theta)


def _tidy(theta: Array) -> Array:
    theta = theta / abs(theta).max(axis=1, keepdims=True)
    return np.where(abs(theta) > ROUNDING, theta, 0)


def _least_one(theta: Array) -> Array:
    return theta / np.where(theta, abs(theta), np.inf).min(axis=1, keepdims=True)


def _too_many() -> ValueError:
    return TooManyMechanismsError(
        f"The frame has too many mechanisms to list (the limits are {MAX_MECHANISMS:,} mechanisms "
        f"and {MAX_SECTIONS} sections). Use collapse_probability or sample_paths, which need no "
        "list."
    )
