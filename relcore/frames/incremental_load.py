"""FOSDIF, the incremental-load method: what it needs of a frame, and the notes on its answer."""

from collections import Counter, defaultdict
from collections.abc import Iterator

import numpy as np

from relcore.core.checks import Array, ConvergenceError, as_count, as_positive
from relcore.core.notes import Doubt, Note, held
from relcore.core.report import Table
from relcore.core.results import Reliability
from relcore.core.standard_space import index_of
from relcore.frames import textbook
from relcore.frames.collapse import collapse_probability
from relcore.frames.elastic import hinge_influence
from relcore.frames.frame import Frame
from relcore.frames.limit_analysis import closing
from relcore.frames.margins import Margins
from relcore.frames.parts import Load
from relcore.frames.pruning import unless_mostly_pruned
from relcore.frames.textbook import EQUAL_MOMENTS, Path
from relcore.frames.unzipping import Branch, leading
from relcore.variables.model import Model, correlation_matrix

#: Branches times sections that take a few seconds; a small frame counts as FEW sections.
WORK, FEW = 500_000, 25
#: Members that meet at less than this angle, in radians, are in line but for rounded coordinates.
IN_LINE = 0.01
#: A sum that misses the probability of collapse by more than this factor gets a note of its own.
FAR = 10


class FosdifResult(Reliability):
    """The ordered paths to collapse.

    Attributes
    ----------
    pf, beta
        The sum of the paths, up to 1, and its index.
    path_sum
        That sum, however large. The paths overlap, and it varies with stiffness.
    paths
        Each complete path, likeliest first.
    left_out
        The total probability of the branches that were not followed, where they were left. It is
        a guide to what they could add, and no bound.
    """

    path_sum: float
    paths: list[Branch]
    left_out: float

    def _report(self) -> tuple[str, list[Table]]:
        totals = self._answer(("sum of the paths", f"{self.path_sum:.2e}"))
        return "FOSDIF", [totals, leading(self.paths)]


def fosdif(
    frame: Frame, model: Model, *, cutoff: float = 1e-4, max_branches: int | None = None
) -> FosdifResult:
    """Follow every likely order of hinges to a mechanism, and add up the paths.

    This is Lee, Koh and Kim's incremental-load method, rebuilt from their text. Before each hinge
    the dominant load is changed until the mean moment m there equals the mean capacity, and ::

        pf = sum over the paths of the product over their hinges of Phi(-(mu_R - |m|) / sigma)

    with the deviation sigma of the intact frame. A section that only divides a straight, unloaded
    length may end a path, but no path goes on from it. The steps are in `relcore.frames.textbook`.

    The method is a heuristic, which depends on the stiffness and on the mesh. For the probability
    of collapse use `collapse_probability`, which a note sets beside it, and for the true paths
    `sample_paths`.

    Parameters
    ----------
    cutoff, max_branches
        The likeliest branch is followed first. One is dropped when its probability is below
        `cutoff` times the likeliest complete path, or when `max_branches` have been analysed; the
        default keeps the work to a few seconds. If more was dropped than kept, it refuses.

    Returns
    -------
    FosdifResult

    References
    ----------
    Lee, J. J., Koh, C. K. and Kim, H. J. (n.d.). Reliability analysis of frame structures (in
    Korean), section III.

    Examples
    --------
    >>> from relcore import Model, Normal, frames
    >>> model = Model({"Mp": Normal(mean=60, std=4), "P": Normal(mean=60, std=8)})
    >>> [branch.path for branch in frames.fosdif(frames.propped_cantilever(), model).paths]
    [('A', 'B'), ('B', 'A')]
    """
    margins, cutoff = Margins(frame, model), as_positive(cutoff, "cutoff")
    frame._require_bending_at_sections("fosdif")
    with held():  # a yardstick only, so its doubts are not this result's; but its refusals are
        exact = collapse_probability(frame, model).pf
    if max_branches is None:
        max_branches = WORK // max(len(frame._sections), FEW)
    found, left_out = _follow(margins, cutoff, as_count(max_branches, "max_branches", most=10**5))
    paths = [Branch(margins.label(path), index_of(p), float(p)) for path, p in found.items()]
    pf = min(total := float(sum(found.values())), 1.0)
    result = FosdifResult(
        method="FOSDIF",
        pf=pf,
        beta=index_of(pf),
        path_sum=total,
        paths=paths,
        left_out=float(left_out),
        notes=tuple(_notes(margins, total, exact)),
    )
    return unless_mostly_pruned(result, "Raise max_branches, or use collapse_probability.")


def _follow(margins: Margins, cutoff: float, budget: int) -> tuple[dict[Path, float], float]:
    """The probability of each complete path, and the total of the unfollowed branches."""
    frame, model, mu_R = margins.frame, margins.whole_model, margins.capacities[:, 0]
    per_load, per_rotation = hinge_influence(frame, margins.means)
    grouping, mu_P = _loads(margins)
    intact, midway = per_load @ grouping, _midway(frame, mu_R)
    nodes = np.array([list(frame.nodes).index(s.node) for s in frame._sections.values()])

    def influence(path: Path) -> Array:
        """Each hinge turns by as much as keeps its moment from changing."""
        at = [j for j, _ in path]
        return intact - per_rotation[:, at] @ np.linalg.solve(per_rotation[at][:, at], intact[at])

    def collapses(path: Path) -> bool:
        """An unloaded joint that merely spins is the same hinge twice, and no mechanism."""
        theta = closing(frame, [j for j, _ in path])
        return theta is not None and (len(set(nodes[theta != 0])) > 1 or margins.is_driven(theta))

    def goes_on(path: Path) -> bool:
        at = [j for j, _ in path]
        return not midway[at[-1]] and closing(frame, at) is None

    sigma = _deviations(margins, model)
    found, left_out = textbook.fosdif(
        mu_P, mu_R, sigma, influence, collapses, goes_on, cutoff, budget
    )
    if not found and left_out:
        raise ConvergenceError(
            f"No path reached a mechanism within {budget:,} branches. Raise max_branches, or use "
            "collapse_probability or sample_paths."
        )
    if not found:
        raise ConvergenceError(
            "No path of hinges leads to a mechanism: the sections are too few, too strong or free "
            "of scatter, or the mean loads do not bend them. Use collapse_probability."
        )
    return found, left_out


def _loads(margins: Margins) -> tuple[Array, Array]:
    """Each of the frame's loads per unit of each load that can be raised, and the latter's means.

    A random variable is one load wherever it acts. All that is not random is one more, of size 1.
    """
    sizes, slopes = margins.loads[:, 0], margins.loads[:, 1:]
    fixed = np.where(slopes.any(axis=1), 0, sizes)
    means = [margins.means[name] for name in margins.names]
    return np.column_stack([slopes, fixed]), np.array([*means, 1.0])


def _deviations(margins: Margins, model: Model) -> Array:
    """The standard deviation of R - |m| at each section of the intact frame (eq. 17.4)."""
    names, R = margins.names, margins.capacities
    std = np.array([model.variables[name].std for name in names])
    if not np.isfinite(std).all():
        raise ValueError(f"FOSDIF needs a finite deviation for {names[np.argmax(std)]}.")
    correlation = correlation_matrix(model, names)

    def covariance(first: Array, second: Array) -> Array:
        return ((first[:, 1:] * std) @ correlation * (second[:, 1:] * std)).sum(axis=1)

    m = R - margins.of_sections(())[: len(R)]
    sign = np.sign(m[:, 0]) * (abs(m[:, 0]) > EQUAL_MOMENTS * R[:, 0])
    variance = covariance(R, R) + covariance(m, m) - 2 * sign * covariance(R, m)
    return np.sqrt(np.maximum(variance, (EQUAL_MOMENTS * R[:, 0]) ** 2))


def _midway(frame: Frame, mu_R: Array) -> list[bool]:
    """Which sections only divide a straight, unloaded length whose ends can yield or are pins."""
    neighbours, capacities = defaultdict(list), defaultdict(list)
    for member in frame.members.values():
        neighbours[member.start].append(member.end)
        neighbours[member.end].append(member.start)
    for section, capacity in zip(frame._sections.values(), mu_R):
        capacities[section.node].append(capacity)
    pins = {node for node, held in frame._held.items() if 2 not in held}
    acted_on = {*frame.supports, *(load.node for load in frame.loads if isinstance(load, Load))}

    def divides(node: str, capacity: float) -> bool:
        ends = neighbours[node]
        if node in acted_on or len(ends) != 2:
            return False
        back, forward = (complex(*frame.nodes[end] - frame.nodes[node]) for end in ends)
        straight = abs(np.angle(-forward / back)) < IN_LINE
        bounded = all(capacities[end] or end in pins for end in ends)
        weakest = min(capacities[ends[0]] + capacities[ends[1]], default=np.inf)
        return bool(straight and bounded and capacity >= weakest)

    return [divides(s.node, capacity) for s, capacity in zip(frame._sections.values(), mu_R)]


def _twinned(frame: Frame) -> list[str]:
    """The nodes with a section on each side of a rigid joint, and so the same moment twice."""
    members = Counter(node for m in frame.members.values() for node in (m.start, m.end))
    sections = Counter(section.node for section in frame._sections.values())
    others = {load.node for load in frame.loads if isinstance(load, Load) and load.moment}
    others |= {node for node, held in frame._held.items() if 2 in held}
    return [n for n in frame.nodes if members[n] == sections[n] == 2 and n not in others]


def _notes(margins: Margins, total: float, exact: float) -> Iterator[Note]:
    model = margins.whole_model
    text = (
        "FOSDIF is a heuristic. Its sum depends on the stiffness and on the mesh, and can be out "
        f"by powers of ten either way. For this frame collapse_probability gives {exact:.1e}."
    )
    yield Note("approximation", text)
    if max(total, exact) > FAR * min(total, exact):
        how = "low, on the unsafe side. Do not design by it" if total < exact else "high"
        yield Note("disagreement", f"Here the sum is over {FAR} times too {how}.")
    if twinned := ", ".join(map(str, _twinned(margins.frame))):
        text = (
            f"Two sections carry the same moment at {twinned}, so each path through such a node is "
            "counted twice. To count it once, keep only the weaker section."
        )
        yield Note("input", text)
    if not margins.space.normal:
        text = "Some variables are not normal. Only their means and deviations are used."
        yield Note("approximation", text)
    uses = dict(zip(margins.names, margins.capacities[:, 1:].sum(axis=0)))
    linked = any(rho and uses.get(a) and uses.get(b) for (a, b), rho in model.correlation.items())
    if linked or max(uses.values()) > 1:
        text = "FOSDIF multiplies its stages, so it ignores what the capacities have in common."
        yield Note("approximation", text)
    for name, slopes in zip(margins.names, margins.loads[:, 1:].T):
        if slopes.any() and not margins.means[name]:
            yield Doubt("input", f"The load {name} has a mean of zero, so FOSDIF never raises it.")
    if total > 1:
        yield Doubt("approximation", f"The paths add up to {total:.3g}, which is no probability.")
