"""Beta-unzipping of a frame: its failure tree, and the two systems that it needs."""

from collections.abc import Iterator, Sequence
from itertools import compress
from typing import Any, Literal, NamedTuple

import numpy as np
from scipy.special import ndtr

from relcore.core.checks import Array, Mask, as_amounts, as_count
from relcore.core.notes import Note, held
from relcore.core.report import Table, fixed
from relcore.core.results import Reliability
from relcore.core.standard_space import CERTAIN, TIES, least_distance
from relcore.frames import textbook
from relcore.frames.axial_force import check_index
from relcore.frames.collapse import SHOWN, CollapseResult, collapse_probability
from relcore.frames.frame import Frame
from relcore.frames.importance_sampling import Sampled, Sampler
from relcore.frames.limit_analysis import closing
from relcore.frames.margins import Margins
from relcore.frames.pruning import pruned_series, unless_mostly_pruned
from relcore.frames.textbook import Hinge, Hinges, Path, grow
from relcore.systems.arrangement import Arrangement
from relcore.systems.equivalent_margin import Margin, equivalent_margin
from relcore.systems.system import SystemResult, parallel, series
from relcore.systems.textbook import correlation
from relcore.variables.accuracy import UNDERFLOW
from relcore.variables.model import Model

MAX_BRANCHES, MAX_LEVEL = 1000, 10  # each branch costs a multinormal integral for each variable
NEGLIGIBLE = 1e-3  # of the probability of a branch already found: the accuracy of `series`

BY_PLANES = "Some variables are not normal, so each branch's own index is from FORM's planes."


class Branch(NamedTuple):
    """Hinges in order, as (section, sign), with the index and probability that all of them form."""

    hinges: tuple[tuple[str, int], ...]
    beta: float
    pf: float

    @property
    def path(self) -> tuple[str, ...]:
        """The sections alone."""
        return tuple(name for name, _ in self.hinges)


class UnzipResult(Reliability):
    """`pf` and `beta` at one `level`, and every branch of the failure `tree` down to it.

    `left_out` is an upper bound on what the branches that were not followed could add to `pf`.
    """

    level: int
    tree: list[Branch]
    left_out: float

    def _report(self) -> tuple[str, list[Table]]:
        depth = max((len(branch.hinges) for branch in self.tree), default=0)
        ends = [branch for branch in self.tree if len(branch.hinges) == depth]
        return f"Unzipping, level {self.level}", [self._answer(), leading(ends)]


def leading(branches: list[Branch]) -> Table:
    first = sorted(branches, key=lambda branch: round(branch.beta, 3))[:SHOWN]
    rows = [["-".join(map(str, b.path)), fixed(b.beta, 2), f"{b.pf:.2e}"] for b in first]
    return Table(["hinges", "index", "probability"], rows)


def _path_of(branch: Hinges) -> Path:
    return tuple((hinge.section, hinge.sign) for hinge in branch)


def _hinges_after(margins: Margins, path: Path) -> Iterator[Hinge]:
    """The hinges that can follow a path.

    One that would only let a joint spin is left out, since that is the same hinge twice. So is
    one that completes a mechanism in which an earlier hinge would turn against its moment.
    """
    beta, alpha = margins.planes(rows := margins.of_sections(path))
    count, formed = len(margins.frame._sections), [k for k, _ in path]
    for k in sorted(set(range(count)) - set(formed)):
        theta = closing(margins.frame, [*formed, k])
        if theta is not None and not margins.is_driven(theta):
            continue
        for row, sign in [(k, 1), (count + k, -1)]:
            mechanism = None if theta is None else sign * theta
            unloads = mechanism is not None and any(s * mechanism[j] < 0 for j, s in path)
            if beta[row] < np.inf and not unloads:
                yield Hinge(k, sign, beta[row], alpha[row], rows[row], mechanism)


def _joint(margins: Margins, hinges: Hinges) -> Branch:
    """The parallel system of a sequence of hinges."""
    beta, alpha = _planes(hinges)
    both = parallel(beta, correlation(alpha))
    index, pf = (both.beta, both.pf) if both.pf > UNDERFLOW else (np.inf, 0.0)
    return Branch(margins.label(_path_of(hinges)), index, pf)


def _planes(margins: Sequence[Hinge | Margin]) -> tuple[Array, Array]:
    return np.array([one.beta for one in margins]), np.array([one.alpha for one in margins])


def _sample_union(margins: Margins, branches: list[Hinges], around: list[Any]) -> Sampled:
    """The chance that all the true margins of some branch are negative, sampled around planes."""
    # A margin with no scatter, such as that of a hinge's twin, is zero only to rounding.
    groups = [[hinge.margin for hinge in branch if hinge.beta > -np.inf] for branch in branches]

    def event(x: Array) -> Mask:
        happens = np.zeros(len(x), dtype=bool)
        for rows in groups:
            happens |= (np.reshape(rows, (-1, x.shape[1])) @ x.T <= 0).all(axis=0)
        return happens

    sampled = Sampler(margins.space, event, *_planes(around), np.random.default_rng(0)).estimate()
    return sampled._replace(notes=(Note("approximation", BY_PLANES), *sampled.notes))


def _ceiling(hinges: Hinges) -> float:
    """A convex region holds no more probability than the half-space beyond its nearest point."""
    beta, alpha = _planes(hinges)
    if beta.max() <= 0:
        return float(ndtr(-beta.max()))
    nearest = least_distance(alpha, np.maximum(beta, -CERTAIN))
    return 0.0 if nearest is None else float(ndtr(-np.linalg.norm(nearest[0])))


def unzip(
    frame: Frame,
    model: Model,
    level: int | Literal["mechanism"],
    *,
    windows: Sequence[float] | None = None,
) -> UnzipResult | CollapseResult:
    """The index of a frame that counts as failed once `level` hinges have formed.

    Level 0 is the weakest section, and level 1 the series system of the sections. At each further
    level a hinge is put in, carrying its random capacity, and the frame is analysed again; a
    sequence of hinges is a parallel system, replaced by its equivalent margin, and the sequences
    are in series. The level "mechanism" is `collapse_probability`. Each level answers a different
    question, so they do not converge on one another. With variables that are not normal, `pf` is
    checked by sampling, and replaced if FORM's planes are out. The steps are in
    `relcore.frames.textbook`.

    Parameters
    ----------
    windows
        The classical rule for which branches to follow: for each level from 1, how far above the
        least index a section may be. It can miss the likeliest sequence altogether, so `left_out`
        bounds what it dropped, and if that is more than it kept the call refuses. By default,
        every branch is followed that has a thousandth of the
        probability of a sequence already found.

    Returns
    -------
    UnzipResult, or a CollapseResult at the level "mechanism"

    References
    ----------
    Thoft-Christensen and Murotsu (1986), Application of Structural Systems Reliability Theory.

    Examples
    --------
    >>> from relcore import Model, Normal, frames
    >>> model = Model({"Mp": Normal(mean=60, std=4), "P": Normal(mean=60, std=8)})
    >>> round(frames.unzip(frames.propped_cantilever(), model, 0).beta, 3)  # 15 / 52^0.5 at A
    2.08
    """
    if level == "mechanism":
        return collapse_probability(frame, model)
    widths = np.full(MAX_LEVEL, np.inf)
    if windows is not None:
        widths = as_amounts(windows, "windows").ravel()
    label = 'level (or "mechanism"), with one of any `windows` for each,'
    depth, margins = as_count(level, label, 0, len(widths)), Margins(frame, model)
    frame._require_bending_at_sections("unzip")
    check_index(margins)
    widths = widths[:depth] if depth else np.zeros(1)
    with held() as inner:
        tree = _Tree(margins, widths, weakest_only=not depth)
        found = textbook.unzip(tree.next_hinges, widths, tree.prune, _equivalent, tree.series)
    result = UnzipResult(
        method="unzipping",
        pf=found.pf,
        beta=found.beta,
        level=depth,
        tree=tree.branches,
        left_out=float(min(tree.left_out, 1 - found.pf)),
        notes=(*inner, *found.notes),
    )
    return unless_mostly_pruned(result, "Widen or drop `windows`, or use collapse_probability.")


class _Tree:
    """Keeps every branch that is followed, and a bound on the probability of those that are not."""

    def __init__(self, margins: Margins, windows: Array, weakest_only: bool) -> None:
        self.margins, self.windows, self.most = margins, windows, 1 if weakest_only else None
        self._following: dict[Path, list[Hinge]] = {}
        bending = np.subtract(*np.split(margins.of_sections(()), 2))
        if not self.next_hinges(()) and not (abs(bending) > margins.noise).any():
            raise ValueError("No section of the frame can yield under these loads.")
        self.ends, self.branches, self.left_out = list[Hinges]([()]), list[Branch](), 0.0
        likely: Hinges = ()
        for window in windows:
            likely = max(grow(likely, self.next_hinges, window), key=_ceiling, default=likely)
        self.floor = NEGLIGIBLE * _joint(margins, likely).pf if likely else 0.0

    def next_hinges(self, branch: Hinges) -> list[Hinge]:
        if (path := _path_of(branch)) not in self._following:
            hinges = _hinges_after(self.margins, path)
            self._following[path] = sorted(hinges, key=lambda hinge: round(hinge.beta, TIES))
        return self._following[path][: self.most]

    def prune(self, grown: list[Hinges]) -> list[Hinges]:
        inside, followed = set(map(_path_of, grown)), []
        for option in (one for end in self.ends for one in grow(end, self.next_hinges)):
            if (bound := _ceiling(option)) > self.floor and _path_of(option) in inside:
                followed.append(option)
            else:
                self.left_out += bound
            if len(followed) > MAX_BRANCHES:
                raise ValueError(
                    f"The failure tree has more than {MAX_BRANCHES:,} branches at one level. Give "
                    "narrow `windows`, or use sample_paths."
                )
        branches = [_joint(self.margins, hinges) for hinges in followed]
        kept = [branch.pf > self.floor for branch in branches]
        depth, narrowed = len(self.windows), self.left_out and np.isfinite(self.windows).any()
        if not any(kept) and (narrowed or depth > len(self.margins.frame._sections)):
            raise ValueError(
                f"None of the sequences followed can reach {depth} hinges. Widen or drop "
                "`windows`, or use a lower level."
            )
        self.left_out += sum(branch.pf for branch in branches if branch.pf <= self.floor)
        self.branches += [one for one in compress(branches, kept) if one not in self.branches]
        self.ends = list(compress(followed, kept))
        return self.ends

    def series(self, equivalents: list[Hinge | Margin]) -> SystemResult | Sampled:
        """The system of the branches, which is checked by sampling if their margins are curved."""
        if not equivalents:  # no branch has a probability that a float can hold
            return series([np.inf], 0)
        whole, _, unlisted = pruned_series(*_planes(equivalents))
        self.left_out += unlisted
        if self.margins.space.normal or not whole.pf:
            return whole
        return _sample_union(self.margins, self.ends, equivalents).or_planes(whole)


def _equivalent(branch: Hinges) -> Hinge | Margin:
    """One margin for the parallel system of a branch's hinges, less those that are sure to form."""
    doubtful = [hinge for hinge in branch if hinge.beta > -np.inf] or branch[:1]
    if (count := len(doubtful)) == 1:
        return doubtful[0]
    return equivalent_margin(*_planes(doubtful), Arrangement.k_out_of_n(count, count))
