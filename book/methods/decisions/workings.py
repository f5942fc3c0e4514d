"""The chapter's calculations by hand, written out with their numbers."""

import numpy as np
from IPython.display import Markdown
from scipy.optimize import minimize_scalar
from scipy.special import ndtr

from relcore.display import as_given, table, working

from .inputs import Hall, Offers, Pile
from .studies import REPORTS, States, best_index

PILES = "short", "long"


def prior_choice(pile: Pile) -> Markdown:
    means = pile.prior @ pile.costs
    return working(
        r"""
        **The short pile** costs nothing extra if the rock is shallow, and a splice if it is deep.
        **The long pile** must be cut if the rock is shallow.

        <!-- sums -->
        $$
        \begin{aligned}
        \text{short:} \quad & <<p[0]:.4g>> \times 0 + <<p[1]:.4g>> \times <<pile.splice_cost:i>> = <<means[0]:.4g>>, \\
        \text{long:} \quad & <<p[0]:.4g>> \times <<pile.cut_cost:i>> + <<p[1]:.4g>> \times 0 = <<means[1]:.4g>> .
        \end{aligned}
        $$

        <!-- choice -->
        Order the **<<best>>** pile, at an expected cost of <<least:.4g>>.
        """,
        pile=pile,
        p=pile.prior,
        means=means,
        best=PILES[means.argmin()],
        least=means.min(),
    )


def target(hall: Hall) -> Markdown:
    c, r, L = hall.safety_cost, hall.rate, hall.owner_loss
    best, limit = best_index(np.array([L, hall.lives]), c, r)

    def total(beta: float) -> float:
        """The slope of the building cost is c at the optimum, and grows with size."""
        return c / 0.25 * np.exp(0.25 * (beta - round(best))) + L * ndtr(-beta) / r

    exact = minimize_scalar(total, bounds=(best - 1, best + 1), method="bounded").x
    return working(
        r"""
        **Step 1. The owner's optimum.**

        <!-- optimum -->
        $$
        \frac{L}{r\,C_1\sqrt{2\pi}} = \frac{<<L:i>>}{<<r:i>> \times <<c:i>> \times 2.5066} = <<ratio[0]:.1f>>,
        \qquad \beta_\text{opt} = \sqrt{2 \ln <<ratio[0]:.1f>>} = <<best:.2f>> .
        $$

        **Step 2. The limit for life safety.** In place of $L$ put $N G = <<hall.deaths:i>> \times <<hall.cost_of_life:i>> = <<hall.lives:.6g>>$.

        <!-- limit -->
        $$
        \frac{N G}{r\,C_1\sqrt{2\pi}} = <<ratio[1]:.1f>>,
        \qquad \beta_\text{min} = \sqrt{2 \ln <<ratio[1]:.1f>>} = <<limit:.2f>> .
        $$

        <!-- verdict -->
        **Step 3. Take the higher.** The target for one year is <<target:.2f>>, and <<who>> sets it.

        **Check.** A real cost is not a straight line. Let each unit of index need 28% more material than the last, as it does for a lognormal
        margin with $\zeta = 0.25$, and let the slope be $C_1$ at an index of <<near>>. A numerical search then puts the owner's optimum at <<exact:.2f>>.
        """,
        hall=hall,
        c=c,
        r=r,
        L=L,
        ratio=np.array([L, hall.lives]) / (r * c * np.sqrt(2 * np.pi)),
        best=best,
        limit=limit,
        target=max(best, limit),
        who="life safety" if limit > best else "the owner's money",
        near=round(best),
        exact=exact,
    )


def posterior_choice(pile: Pile) -> Markdown:
    joint = pile.likelihood[0] * pile.prior
    after = joint / joint.sum()
    means = after @ pile.costs
    return working(
        r"""
        **Step 1. The chance of this report** is prior times likelihood, added over the two depths:

        <!-- chance -->
        $$
        <<p[0]:.4g>> \times <<like[0]:i>> + <<p[1]:.4g>> \times <<like[1]:i>> = <<joint[0]:.4g>> + <<joint[1]:.4g>> = <<total:.4g>> .
        $$

        <!-- posterior -->
        **Step 2. The posterior.** The rock is shallow with the probability $<<joint[0]:.4g>>/<<total:.4g>> = <<after[0]:.4f>>$,
        and deep with <<after[1]:.4f>>.

        <!-- choice -->
        **Step 3. Choose again.** The short pile now costs $<<after[1]:.4f>> \times <<pile.splice_cost:i>> = <<means[0]:.1f>>$,
        and the long one $<<after[0]:.4f>> \times <<pile.cut_cost:i>> = <<means[1]:.1f>>$. Order the **<<best>>** pile.
        """,
        pile=pile,
        p=pile.prior,
        like=pile.likelihood[0],
        joint=joint,
        total=joint.sum(),
        after=after,
        means=means,
        best=PILES[means.argmin()],
    )


def preposterior(pile: Pile) -> Markdown:
    joint = pile.likelihood * pile.prior
    chance = joint.sum(axis=1)
    means = joint @ pile.costs / chance[:, None]
    least, before = means.min(axis=1), (pile.prior @ pile.costs).min()
    rows = {
        "report": REPORTS,
        "its chance": chance,
        "rock is deep": joint[:, 1] / chance,
        "short pile": means[:, 0],
        "long pile": means[:, 1],
        "order": [PILES[k] for k in means.argmin(axis=1)],
    }
    value = max(before - chance @ least, 0)
    return working(
        r"""
        **Step 1. Make the posterior analysis for every report.** Each row is worked as in the last example.

        <!-- table -->
        <<rows>>

        **Step 2. Weight the lesser cost in each row by the row's chance.**

        <!-- sum -->
        $$
        <<chance[0]:.3f>> \times <<least[0]:.1f>> + <<chance[1]:.3f>> \times <<least[1]:.1f>> + <<chance[2]:.3f>> \times <<least[2]:.1f>> = <<after:.1f>> .
        $$

        <!-- value -->
        **Step 3. Compare.** The test is worth $<<before:.1f>> - <<after:.1f>> = <<value:.1f>>$, and its price is <<price>>. <<verdict>>
        """,
        rows=table(rows, {"short pile": ".1f", "long pile": ".1f"}).data,
        chance=chance,
        least=least,
        after=chance @ least,
        before=before,
        value=value,
        price=as_given(pile.echo_price),
        verdict="Buy it." if value > pile.echo_price else "Do without it.",
    )


def two_tests(offers: Offers, states: States) -> Markdown:
    after_band, after_proof = states.rules(offers)
    plated = after_band @ states.gauge(offers.reading_error)
    passes = states.today > offers.proof_moment
    chance, sums = states.sums(np.array([1 - plated, plated, passes]))
    means = sums / np.maximum(chance, 1e-300)[:, None]
    means = np.array([means[0, 0], means[1, 1], means[2, after_proof]])
    totals = states.paid(offers) @ states.weight
    then = ("leave", "strengthen")[after_proof]
    # An outcome that cannot happen has no expected cost.
    advice = (
        f"With the probability {chance[0]:.4f} the reading says to leave the bridge, whose expected loss is then {means[0]:.1f}.\n"
        f"Otherwise it says to strengthen, which costs {means[1]:.1f} with the risk that remains."
        if chance[:2].min() > 1e-12
        else f"Whatever the reading, it says to {('leave', 'strengthen')[chance[:2].argmax()]} the bridge, "
        f"at an expected cost of {means[chance[:2].argmax()]:.1f}."
    )
    outcome = (
        f"The bridge passes with the probability {chance[2]:.4f}. It is then best to {then} it, at an expected cost of {means[2]:.1f}.\n"
        "Otherwise it breaks."
        if chance[2] > 1e-12
        else "The bridge is sure to break."
    )
    return working(
        r"""
        **Gauging.** <<advice>> With the price of the gauging,

        <!-- gauge -->
        $$
        <<offers.gauge_price:i>> + <<chance[0]:.4f>> \times <<means[0]:.1f>> + <<chance[1]:.4f>> \times <<means[1]:.1f>> = <<totals[1]:.0f>> .
        $$

        **The proof load.** <<outcome>> With the price of the test,

        <!-- proof -->
        $$
        <<offers.proof_price:i>> + <<chance[2]:.4f>> \times <<means[2]:.1f>> + <<breaks:.4f>> \times <<offers.broken_loss:i>> = <<totals[2]:.0f>> .
        $$
        """,
        offers=offers,
        chance=chance,
        means=means,
        totals=totals,
        breaks=states.weight @ ~passes,
        advice=advice,
        outcome=outcome,
    )
