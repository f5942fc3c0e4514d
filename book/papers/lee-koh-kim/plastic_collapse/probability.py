"""The probability of collapse by hand, written out with its numbers."""

from itertools import combinations, permutations

import numpy as np
from IPython.display import Markdown
from portal_layout import plain, rounded, short_of_one
from scipy.special import ndtr, ndtri

from relcore.display import working

from . import margins
from .inputs import Portal
from .margins import Margin

#: Less than this share of a probability does not show in its three figures.
UNSEEN = 0.003


def series_system(given: Portal) -> Markdown:
    every = margins.mechanisms(given)
    three = {name[0]: every[name] for name in ("combined", "beam", "sway")}
    ranked = dict(sorted(three.items(), key=lambda item: round(item[1].beta, 9)))
    others = [every["rising"], *(one.backwards() for one in every.values())]
    steps = [
        _indices(given, three, others),
        _simple_bounds(ranked, _matter(three, others)),
        _correlations(given, three),
        _ditlevsen(ranked, _matter(three, others)),
    ]
    return Markdown("\n\n".join(step.data for step in steps))


def _matter(three: dict[str, Margin], others: list[Margin]) -> bool:
    likeliest = max(ndtr(-one.beta) for one in three.values())
    return sum(ndtr(-one.beta) for one in others) > UNSEEN * likeliest


def _indices(
    given: Portal, three: dict[str, Margin], others: list[Margin]
) -> Markdown:
    rising, backwards = others[0].beta, min(one.beta for one in others[1:])
    rest = "none of the four that run backwards has less"
    if backwards < rising - 1e-9:
        rest = f"the least of the four that run backwards is {backwards:.1f}"
    verdict = "We can leave them out."
    if _matter(three, others):
        verdict = "On these inputs they may matter, but by hand we keep to the three above."
    return working(
        r"""
        **Step 1. The indices.** Each margin is a sum of <<kind>> normal variables, so it is normal and its index is exact. Its mean is the margin at the means. Its variance is the sum of each coefficient squared times its variable's variance.<<pairs>>

        <!-- combined -->
        $$
        \beta_c = \frac{<<tops[0]>>}{\sqrt{<<bottoms[0]>>}} = \frac{<<mu[0]:.1i>>}{<<c.std:.5f>>} = <<c.beta:.5f>>
        $$

        <!-- beam -->
        $$
        \beta_b = \frac{<<tops[1]>>}{\sqrt{<<bottoms[1]>>}} = \frac{<<mu[1]:.1i>>}{<<b.std:.5f>>} = <<b.beta:.4f>>
        $$

        <!-- sway -->
        $$
        \beta_s = \frac{<<tops[2]>>}{\sqrt{<<bottoms[2]>>}} = \frac{<<mu[2]:.1i>>}{<<s.std:.5f>>} = <<s.beta:.4f>>
        $$

        The rising mechanism has an index of <<rising:.1f>>, and <<rest>>. <<verdict>>
        """,
        three,
        kind="jointly" if given.rho_M else "independent",
        pairs=" Each pair of capacities adds twice the product of its coefficients, times the correlation and a capacity's variance."
        if given.rho_M
        else "",
        tops=[one.mean_text() for one in three.values()],
        bottoms=[one.covariance_text(one) for one in three.values()],
        mu=[rounded(round(one.mean, 9)) for one in three.values()],
        rising=rising,
        rest=rest,
        verdict=verdict,
    )


def _simple_bounds(ranked: dict[str, Margin], incomplete: bool) -> Markdown:
    p = ndtr([-one.beta for one in ranked.values()])
    return working(
        r"""
        **Step 2. The simple bounds.** From $p = \Phi(-\beta)$,

        <!-- probabilities -->
        $$
        p_<<names[0]>> = <<p[0]:.5e>>, \qquad p_<<names[1]>> = <<p[1]:.3e>>, \qquad p_<<names[2]>> = <<p[2]:.1e>> .
        $$

        The probability of collapse<<only>> is at least the largest of these, and at most their sum, $<<total:.4e>>$.
        """,
        names=list(ranked),
        p=p,
        total=p.sum(),
        only=" by one of these three" if incomplete else "",
    )


def _rho(one: Margin, other: Margin) -> float:
    return one.covariance(other) / (one.std * other.std)


def _correlations(given: Portal, three: dict[str, Margin]) -> Markdown:
    pairs = list(combinations(three.values(), 2))
    return working(
        r"""
        **Step 3. The correlations.** Two margins vary together through the variables that they share. Each shared variable adds its variance, times its two coefficients, to their covariance.<<linked>> The combined and beam mechanisms share $M_8$ (coefficients 2 and 2), $M_{12}$ (2 and 1) and $V$ (−<<arm>> and −<<arm>>). Divide the covariance by the two deviations:

        <!-- correlation -->
        $$
        \rho_{cb} = \frac{<<tops[0]>>}{<<c.std:.5f>> \times <<b.std:.5f>>} = <<rho[0]:.4i>> .
        $$

        Combined and sway share $M_0$, $M_{12}$ and $H$. Beam and sway share $M_4$ and $M_{12}$. So

        $$
        \rho_{cs} = \frac{<<tops[1]>>}{<<c.std:.5f>> \times <<s.std:.5f>>} = <<rho[1]:.4i>>, \qquad \rho_{bs} = \frac{<<tops[2]>>}{<<b.std:.5f>> \times <<s.std:.5f>>} = <<rho[2]:.4i>> .
        $$
        """,
        three,
        linked=" So does each capacity of one margin with each different capacity of the other, times their correlation."
        if given.rho_M
        else "",
        arm=plain(given.span / 2),
        tops=[one.covariance_text(other) for one, other in pairs],
        rho=[short_of_one(_rho(*pair), 4) for pair in pairs],
    )


def _ditlevsen(ranked: dict[str, Margin], incomplete: bool) -> Markdown:
    """The mechanisms come likeliest first."""
    three = list(ranked.values())
    beta = np.array([one.beta for one in three])
    p, argument, wedge = ndtr(-beta), np.zeros((3, 3)), np.zeros((3, 3))
    for i, j in permutations(range(3), 2):
        rho = _rho(three[i], three[j])
        argument[i, j] = -(beta[j] - rho * beta[i]) / np.sqrt(1 - rho**2)
        wedge[i, j] = p[i] * ndtr(argument[i, j])
    power = 6 if 3e-4 <= p[0] < 1e-2 else 3 - int(np.floor(np.log10(p[0] + 1e-300)))
    q, least, most = (
        10.0**power * x for x in (p, np.maximum(wedge, wedge.T), wedge + wedge.T)
    )
    gains = [q[1] - most[0, 1], q[2] - most[0, 2] - most[1, 2]]
    largest = least[:2, 2].max()
    lower = q[0] + sum(max(gain, 0) for gain in gains)
    upper = q[0] + (q[1] - least[0, 1]) + (q[2] - largest)
    names = [
        {"c": "combined", "b": "beam", "s": "sway"}[letter] for letter in ranked
    ]
    return working(
        r"""
        **Step 4. The overlaps.** For the <<names[0]>> and <<names[1]>> mechanisms together,<<reason>>

        $$
        P_1 = p_<<n[0]>>\,\Phi\Bigl(-\frac{<<beta[1]:.4f>> - <<rho:.4i>> \times <<beta[0]:.4f>>}{\sqrt{1 - <<rho:.4i>>^2}}\Bigr) = p_<<n[0]>>\,\Phi(<<argument[0][1]:.3f>>) = <<wedge[0][1]:.2e>> .
        $$

        With the two exchanged, $P_2 = p_<<n[1]>>\,\Phi(<<argument[1][0]:.3f>>) = <<wedge[1][0]:.3e>>$. The overlap $p_{<<n[0]>><<n[1]>>}$ lies between the larger of these and their sum. The other pairs go the same way. In <<unit>>:

        | Overlap | At least | At most |
        |:--|--:|--:|
        | $p_{<<n[0]>><<n[1]>>}$ | <<least[0][1]:.2f>> | <<most[0][1]:.2f>> |
        | $p_{<<n[0]>><<n[2]>>}$ | <<least[0][2]:.2f>> | <<most[0][2]:.2f>> |
        | $p_{<<n[1]>><<n[2]>>}$ | <<least[1][2]:.2f>> | <<most[1][2]:.2f>> |

        **Step 5. The system.** Add the mechanisms in turn, each less its overlap with those before. The lower bound takes away all the overlaps, at their most. The upper takes away only the largest, at its least. Still in <<unit>>,

        $$
        P_f \ge <<q[0]:.2f>> + <<opens[0]>><<q[1]:.2f>> - <<most[0][1]:.2f>>) + <<opens[1]>><<q[2]:.2f>> - <<most[0][2]:.2f>> - <<most[1][2]:.2f>>) = <<lower:.0f>> ,
        $$

        $$
        P_f \le <<q[0]:.2f>> + (<<q[1]:.2f>> - <<least[0][1]:.2f>>) + (<<q[2]:.2f>> - <<largest:.2f>>) = <<upper:.0f>> .
        $$

        <!-- answer -->
        <<answer>>
        """,
        names=names,
        n=list(ranked),
        reason=""
        if list(ranked) == list("cbs")
        else " which are the two likeliest,",
        beta=beta,
        rho=short_of_one(_rho(*three[:2]), 4),
        argument=argument,
        wedge=wedge,
        unit="millionths" if power == 6 else f"units of $10^{{{-power}}}$",
        q=q,
        least=least,
        most=most,
        opens=[r"\max(0,\ " if gain < -0.005 else "(" for gain in gains],
        largest=largest,
        lower=lower,
        upper=upper,
        answer=_answer(lower / 10.0**power, upper / 10.0**power, incomplete),
    )


def _answer(lower: float, upper: float, incomplete: bool) -> str:
    if lower > 0.999:
        text = "So the frame is all but certain to collapse."
    elif upper >= 1:
        text = "So $P_f$ is at least $<<lower:.2e>>$, and the upper bound says nothing."
    elif upper <= (1 + UNSEEN) * lower:
        text = "So $P_f = <<upper:.2e>>$, and the frame's index is <<least:.3f>>."
    else:
        text = "So $P_f$ lies between $<<lower:.2e>>$ and $<<upper:.2e>>$, and the frame's index between <<least:.3f>> and <<most:.3f>>."
    if incomplete and upper < 1:
        text = text.replace("So ", "So for these three alone ").replace(
            "the frame's", "their"
        )
        text += " The other mechanisms can only add to the probability."
    indices = {"least": -ndtri(min(upper, 1)), "most": -ndtri(min(lower, 1))}
    return working(text, indices, lower=lower, upper=upper).data
