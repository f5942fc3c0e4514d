"""Time and evidence."""

from functools import cache

import numpy as np
from scipy import stats
from scipy.optimize import brentq
from scipy.special import ndtr, ndtri

import relcore as rc
from tools.problems.writing import Answer, Choice, Range, Solution, problem, require


@problem(
    "problem-time-weld",
    "Nothing found",
    "hand",
    1,
    r"""
    Of the welds in a crane girder, <<cracked:.0%>> have a crack. A cracked weld fails within ten
    years with the probability <<p:.2f>>, and a sound one with 0.0005. An ultrasonic scan finds
    <<found:.0%>> of cracks. It also raises a false alarm on <<false:.0%>> of sound welds.

    (a) A scan raises an alarm. Find the probability that this weld is cracked.

    (b) Another weld is passed as clear. Find the probability that it fails within ten years.

    (c) That weld is scanned again, and passed again. Why might it be wrong to multiply the two
    likelihoods?
    """,
    cracked=Range(0.04, 0.02, 0.06, 0.01),
    p=Range(0.20, 0.15, 0.35, 0.05),
    found=Range(0.80, 0.70, 0.90, 0.05),
    false=Range(0.10, 0.08, 0.15, 0.01),
)
def weld(cracked: float, p: float, found: float, false: float) -> Solution:
    true_alarm, false_alarm = cracked * found, (1 - cracked) * false
    missed, cleared = cracked - true_alarm, 1 - cracked - false_alarm
    alarmed, hidden = true_alarm / (true_alarm + false_alarm), missed / (missed + cleared)
    before, after = (share * p + (1 - share) * 0.0005 for share in (cracked, hidden))
    require(alarmed < 0.45)
    odds, clear = cracked / (1 - cracked), np.array([1 - found, 1 - false])
    return Solution(
        r"""
        (a) Of all welds, <<true_alarm:.4f>> are cracked and raise an alarm, and <<false_alarm:.4f>>
        are sound and raise one. By Bayes's rule the first are a share <<alarmed:.3f>> of the
        alarms. Most alarms are false, because most welds are sound.

        (b) A share <<missed:.4f>> are cracked and passed, and <<cleared:.4f>> are sound and passed.
        By {eq}`time-updated`,

        $$
        P_f = \frac{<<missed:.4f>> \times <<p:.2f>> + <<cleared:.4f>> \times 0.0005}
        {<<missed:.4f>> + <<cleared:.4f>>} = <<after:.5f>>,
        $$

        against <<before:.5f>> with no scan.

        (c) That needs the scans to be independent for a known weld. But a crack is often missed for
        a lasting reason, such as the way that it lies. The second scan will then miss it too.
        """,
        vars(),
        a=Answer(
            "probability of a crack",
            alarmed,
            second=lambda: 1 / (1 + false / (found * odds)),
            mistakes={
                "That is the chance of an alarm given a crack. Turn it round.": found,
                "Weight each kind of weld by how common it is.": found / (found + false),
            },
        ),
        b=Answer(
            "probability of failure",
            after,
            second=lambda: np.average([p, 0.0005], weights=clear * [odds, 1]),
            mistakes={
                "That is the probability with no scan.": before,
                "Sound welds can fail too.": hidden * p,
                "Divide by the probability of being passed.": missed * p + cleared * 0.0005,
            },
        ),
    )


@problem(
    "problem-time-rising-sea",
    "A rising sea",
    "hand",
    2,
    r"""
    The highest sea level of year $n$ is Gumbel, with the scale <<a:.2f>> m and the location
    $3.00 + c\,(n - 1)$ m. The sea rises by $c = <<c:.3f>>$ m a year, and the years are independent.
    A wall fails if the level exceeds its crest, which is at exactly <<crest:.2f>> m.

    (a) Find the hazard in year 1.

    (b) Find the probability of failure within <<life>> years. (The exponents form a geometric
    series.)

    (c) The wall must be raised when its hazard reaches 0.002. Find $n$ then, as a real number.

    (d) Does a long survival make this wall a better bet, as it does the canopy's tie?
    """,
    a=Range(0.20, 0.18, 0.22, 0.01),
    c=Range(0.006, 0.005, 0.009, 0.001),
    crest=Range(4.50, 4.40, 4.70, 0.05),
    life=Choice(60, 50, 70, 80),
)
def rising_sea(a: float, c: float, crest: float, life: int) -> Solution:
    m_1, growth = np.exp(-(crest - 3) / a), np.exp(c / a)
    series = (growth**life - 1) / (growth - 1)
    h_1, P, level = -np.expm1(-m_1 * np.array([1, series, life]))
    when = 1 + a / c * np.log(-np.log(0.998) / m_1)
    require(15 < when < life)

    def hazard(n: float) -> float:
        return stats.gumbel_r.sf(crest, 3 + c * (n - 1), a)

    return Solution(
        r"""
        The crest is known, so the years share nothing, and each hazard is that year's annual
        probability. Year $n$ is survived with the probability $e^{-m_n}$, where
        $m_n = m_1 e^{c(n-1)/a}$ and $m_1 = e^{-(<<crest:.2f>> - 3)/<<a:.2f>>} = <<m_1:.3e>>$.

        (a) $h_1 = 1 - e^{-m_1} = <<h_1:.3e>>$.

        (b) In {eq}`time-product` the exponents add. Each is $e^{c/a} = <<growth:.5f>>$ times the
        last, so their sum is $m_1 (<<growth:.5f>>^{<<life>>} - 1)/(<<growth:.5f>> - 1)
        = <<series:.1f>>\,m_1$. Then $P = 1 - e^{-<<series:.1f>>\,m_1} = <<P:.4f>>$. A level sea
        would give <<level:.4f>>.

        (c) Set $m_n = -\ln 0.998$. Then $n = 1 + (a/c) \ln(m_n/m_1) = <<when:.1f>>$.

        (d) No. Survival helps by ruling out weak structures, and here the strength is known. There
        is nothing to weed out, so the hazard only rises.
        """,
        vars(),
        a=Answer(
            "hazard in year 1",
            h_1,
            second=lambda: hazard(1),
            mistakes={
                "The scale is not the standard deviation, nor the location the mean.": (
                    rc.Gumbel(mean=3, std=a).sf(crest)
                ),
            },
        ),
        b=Answer(
            "probability in the life",
            P,
            tolerance=0.02,
            second=lambda: 1 - np.prod([1 - hazard(n + 1) for n in range(life)]),
            mistakes={
                "That keeps the sea at its first level.": level,
                "That keeps the sea at its last level.": 1 - (1 - hazard(life)) ** life,
                "The hazard is not linear in the level, so the middle year is no average.": (
                    1 - (1 - hazard((life + 1) / 2)) ** life
                ),
            },
        ),
        c=Answer(
            "year",
            when,
            absolute=1.0,
            second=lambda: brentq(lambda n: hazard(n) - 0.002, 1, 200),
            mistakes={
                "The limit is on one year's hazard, not on the lifetime probability.": (
                    np.log(1 - np.log(0.998) / m_1 * (growth - 1)) * a / c
                ),
            },
        ),
    )


@problem(
    "problem-time-gauge",
    "Twenty readings, one gauge",
    "judgement",
    2,
    r"""
    A tank's wall fails if it is thinner than <<t:.1f>> mm. Its thickness is the same all over, and
    has a normal prior of mean <<mu:.1f>> mm and deviation 1.0 mm. Each reading of a gauge has an
    independent normal error, of deviation <<noise:.2f>> mm. The gauge is zeroed once, with a
    further normal error of deviation <<zero:.2f>> mm. Both errors have the mean zero. A report
    says:

    > Twenty readings average <<y:.1f>> mm. Each has the variance $<<noise:.2f>>^2 +
    > <<zero:.2f>>^2$, and precisions add. So the thickness is now known to <<claimed_s:.3f>> mm,
    > and the index is <<claimed:.1f>>.

    (a) Say what is wrong, and find the true posterior deviation.

    (b) Find the true index.

    (c) Would two hundred more readings help? What would?
    """,
    t=Choice(8.0, 7.9, 8.1),
    mu=Range(10.0, 9.6, 10.4, 0.2),
    noise=Range(0.30, 0.20, 0.35, 0.05),
    zero=Range(0.40, 0.30, 0.50, 0.05),
    y=Range(8.8, 8.6, 9.0, 0.1),
)
def gauge(t: float, mu: float, noise: float, zero: float, y: float) -> Solution:
    def update(error: float) -> tuple[float, float, float]:
        """Posterior mean, deviation and index, after one reading with this variance."""
        variance = 1 / (1 + 1 / error)
        mean = variance * (mu + y / error)
        return mean, np.sqrt(variance), (mean - t) / np.sqrt(variance)

    v = zero**2 + noise**2 / 20
    mu_1, s_1, beta = update(v)
    _, claimed_s, claimed = update((noise**2 + zero**2) / 20)
    s_one = update(noise**2 + zero**2)[1]
    floor = update(zero**2)[1]
    require(1.8 < beta < 3.2 and claimed > 5)

    def jointly() -> tuple[float, float]:
        """Condition on all twenty readings, through their covariance matrix."""
        gains = np.linalg.solve(1 + zero**2 + noise**2 * np.eye(20), np.ones(20))
        return mu + gains.sum() * (y - mu), np.sqrt(1 - gains.sum())

    return Solution(
        r"""
        (a) Precisions add only for independent errors, and all twenty readings share one zero.
        Averaging shrinks the other error alone. So the average is one reading, with the variance
        $<<zero:.2f>>^2 + <<noise:.2f>>^2/20 = <<v:.4f>>$. By {eq}`time-normal-update`,
        $\sigma_1 = (1 + 1/<<v:.4f>>)^{-1/2} = <<s_1:.3f>>$ mm.

        (b) $\mu_1 = <<s_1:.3f>>^2\,(<<mu:.1f>> + <<y:.1f>>/<<v:.4f>>) = <<mu_1:.3f>>$ mm, so
        $\beta = (<<mu_1:.3f>> - <<t:.1f>>)/<<s_1:.3f>> = <<beta:.2f>>$.

        (c) Hardly. Endless readings would leave a deviation of <<floor:.3f>> mm. Check the zero on
        a plate of known thickness, or zero the gauge afresh for each reading, which would make the
        report's method right.
        """,
        vars(),
        shown={"claimed": claimed, "claimed_s": claimed_s},
        a=Answer(
            "posterior deviation",
            s_1,
            "mm",
            second=lambda: jointly()[1],
            mistakes={
                "That is the report's value. Which error do the readings share?": claimed_s,
                "Averaging does shrink one of the two errors.": s_one,
                "That is the error of the average. Combine it with the prior.": np.sqrt(v),
            },
        ),
        b=Answer(
            "index",
            beta,
            tolerance=0.02,
            second=lambda: (jointly()[0] - t) / jointly()[1],
            mistakes={
                "The prior moves the mean too.": (y - t) / s_1,
                "That is the report's index.": claimed,
            },
        ),
    )


@problem(
    "problem-time-piles",
    "Proved by its neighbours",
    "code",
    2,
    r"""
    The capacities of the piles on a site are independent and normal, with a deviation of <<s>> kN
    about the site's mean $\theta$. That mean is uncertain: it is normal, with a mean of <<mu>> kN
    and a deviation of <<s0>> kN. Each pile must carry exactly <<load>> kN.

    (a) Find the probability that a pile fails, with no evidence.

    (b) Now <<k>> piles are proved to <<q>> kN, and all pass. Write the likelihood of $\theta$, and
    use {eq}`time-updated` to find the probability that an *untested* pile fails.

    (c) The contractor says that no pile can now fail, since the proof load exceeds the service
    load. For which piles is he right? Would the tests help the others if $\theta$ were known?
    """,
    s=Range(120, 100, 140, 10),
    mu=Range(1500, 1450, 1600, 50),
    s0=Range(200, 180, 240, 20),
    load=Range(950, 900, 1000, 25),
    k=Choice(4, 3, 5, 6),
    q=Range(1200, 1150, 1250, 50),
)
def piles(s: float, mu: float, s0: float, load: float, k: int, q: float) -> Solution:
    total = np.hypot(s, s0)
    beta = (mu - load) / total
    before, theta = ndtr(-beta), mu + s0 * np.linspace(-8, 8, 401)
    prior, fails = np.exp(-(((theta - mu) / s0) ** 2) / 2), ndtr((load - theta) / s)
    passes = ndtr((theta - q) / s)
    all_pass = np.average(passes**k, weights=prior)
    after = np.average(fails, weights=prior * passes**k)
    gain = before / after
    require(2 < beta < 3 and gain > 5)

    def over_capacities(tested: int) -> float:
        """Strips of the untested pile's capacity, each of which says something about the site."""
        z, weights = np.polynomial.hermite_e.hermegauss(40)

        def mass(top: float) -> float:
            r = np.linspace(mu - 8 * total, top, 1001)
            site = mu + (s0 / total) ** 2 * (r[:, None] - mu) + s * s0 / total * z
            chance = stats.norm.sf(q, site, s) ** tested @ weights
            return np.trapezoid(stats.norm.pdf(r, mu, total) * chance, r)

        return mass(load) / mass(mu + 8 * total)

    return Solution(
        r"""
        (a) The two variances add, to a deviation of <<total:.1f>> kN. The index is <<beta:.3f>>,
        and $P_f = <<before:.3e>>$.

        (b) For a known $\theta$ the piles are independent, so

        $$
        \mathcal L(\theta) = \Phi\Bigl(\frac{\theta - <<q>>}{<<s>>}\Bigr)^{<<k>>}, \qquad
        p(\theta) = \Phi\Bigl(\frac{<<load>> - \theta}{<<s>>}\Bigr).
        $$

        Over the prior, $E[\mathcal L] = <<all_pass:.3f>>$, and
        $E[\mathcal L\,p]/E[\mathcal L] = <<after:.3e>>$. The tests divide the probability by
        <<gain:.0f>>.

        (c) Only for those that were tested. The others gain because the tests speak against a poor
        site, and each keeps its own scatter. If $\theta$ were known they would gain nothing.
        """,
        vars(),
        a=Answer(
            "probability with no evidence",
            before,
            tolerance=0.04,
            second=lambda: over_capacities(0),
            mistakes={
                "The site's mean is uncertain too.": ndtr((load - mu) / s),
                "Variances add; standard deviations do not.": ndtr((load - mu) / (s + s0)),
            },
        ),
        b=Answer(
            "probability for an untested pile",
            after,
            tolerance=0.05,
            second=lambda: over_capacities(k),
            mistakes={
                "That counts only one of the tests.": np.average(fails, weights=prior * passes),
                "Divide by the probability of the evidence.": after * all_pass,
            },
        ),
    )


@problem(
    "problem-time-shiver",
    "A small, quick shiver",
    "hand",
    3,
    r"""
    The force in a stay is the sum of two independent stationary Gaussian processes, each with the
    correlation of {eq}`time-correlation`. Gusts give a mean of 500 kN, a deviation of <<s1>> kN and
    $\ell = <<l1>>$ s. A vibration adds a mean of zero, a deviation of only <<s2>> kN and
    $\ell = <<l2:.1f>>$ s. The stay's strength is exactly <<r>> kN.

    (a) Find the mean number of outcrossings in an hour, from the gusts alone.

    (b) Find the standard deviation of the slope of the total force.

    (c) Find the mean number in an hour from both, by {eq}`time-gaussian-rate`.

    (d) Has the probability of failure grown by as large a factor? Sketch the force near a high
    peak.
    """,
    s1=Range(80, 74, 86, 2),
    l1=Range(30, 24, 40, 2),
    s2=Range(10, 8, 12, 1),
    l2=Choice(0.2, 0.1, 0.3),
    r=Range(880, 850, 920, 10),
)
def shiver(s1: float, l1: float, s2: float, l2: float, r: float) -> Solution:
    v1, v2, sigma = np.sqrt(2) * s1 / l1, np.sqrt(2) * s2 / l2, np.hypot(s1, s2)
    slope, beta_1, beta = np.hypot(v1, v2), (r - 500) / s1, (r - 500) / sigma
    alone = 3600 * v1 / s1 / (2 * np.pi) * np.exp(-(beta_1**2) / 2)
    both = 3600 * slope / sigma / (2 * np.pi) * np.exp(-(beta**2) / 2)
    times = both / alone
    require(4.3 < beta < 5.3 and times > 12)

    def difference(quick: float) -> float:
        """The deviation of the change over a millisecond, per second."""
        forgotten = -np.expm1(-((1e-3 / np.array([l1, l2])) ** 2))
        return np.sqrt(2 * forgotten @ [s1**2, quick**2]) / 1e-3

    def by_rice(quick: float) -> float:
        v = np.linspace(0, 8 * difference(quick), 801)
        mean_rise = np.trapezoid(v * stats.norm.pdf(v, 0, difference(quick)), v)
        return 3600 * mean_rise * stats.norm.pdf(r, 500, np.hypot(s1, quick))

    return Solution(
        r"""
        (a) With $\beta = <<beta_1:.3f>>$, {eq}`time-level-rate` times 3600 s gives <<alone:.3e>>.

        (b) Each slope has the deviation $\sqrt2\,\sigma/\ell$, which is <<v1:.2f>> kN/s for the
        gusts and <<v2:.2f>> kN/s for the vibration. They are independent, so the variances add, and
        $\sigma_{\dot g} = <<slope:.2f>>$ kN/s.

        (c) Now $\sigma_g = <<sigma:.2f>>$ kN and $\beta = <<beta:.3f>>$. The mean slope is zero,
        and $\Psi(0) = 1/\sqrt{2\pi}$. So

        $$
        m = 3600 \times \frac{<<slope:.2f>>}{2\pi \times <<sigma:.2f>>}\,e^{-<<beta:.3f>>^2/2}
        = <<both:.3e>>.
        $$

        The vibration hardly changes the index, but it multiplies the count by <<times:.0f>>.

        (d) No. One high gust lasts for many shivers, and carries a whole group of them across the
        strength. The stay fails once, but each is counted. The probability does grow, since the
        shivers add to the gust's peak. But the count is now a loose bound, and the crossings are
        not Poisson events.
        """,
        vars(),
        a=Answer(
            "crossings, gusts alone",
            alone,
            tolerance=0.03,
            second=lambda: by_rice(0),
            mistakes={
                "That is the rate for one second.": alone / 3600,
                "That is the point-in-time probability.": ndtr(-beta_1),
            },
        ),
        b=Answer(
            "deviation of the slope",
            slope,
            "kN/s",
            second=lambda: difference(s2),
            mistakes={
                "Each process has its own correlation time.": np.sqrt(2) * sigma / l1,
                "Variances add; standard deviations do not.": v1 + v2,
            },
        ),
        c=Answer(
            "crossings, both",
            both,
            tolerance=0.04,
            second=lambda: by_rice(s2),
            mistakes={
                "The vibration changes the slope far more than the index.": (
                    alone * np.exp((beta_1**2 - beta**2) / 2)
                ),
                "The vibration adds to the variance of the force too.": alone * slope / v1,
            },
        ),
    )


@problem(
    "problem-time-best-proof",
    "How hard to pull",
    "design",
    3,
    r"""
    A new tie is to serve for <<life>> years without decay. Its strength is lognormal, with a mean
    of <<mean>> kN and a COV of <<V:.2f>>. Each year's largest force is Gumbel, with the location
    100 kN and the scale <<a>> kN. You may prove the tie to any load $q$, which does no harm if it
    passes. Breaking it in the test costs 1 unit, which includes a new tie so strong that it cannot
    fail. A failure in service costs <<C>> units. Ignore interest.

    (a) Find the expected cost with no test.

    (b) Write the expected cost as a function of $q$, and find the best proof load.

    (c) Find the most that it is worth paying for that test.

    (d) Show that the best load does not depend on the distribution of the strength. What does
    depend on it?
    """,
    life=Choice(50, 30, 40, 60),
    mean=Range(210, 200, 230, 5),
    V=Range(0.15, 0.13, 0.18, 0.01),
    a=Choice(8, 7, 9),
    C=Range(40, 20, 80, 10),
)
def best_proof(life: int, mean: float, V: float, a: float, C: float) -> Solution:
    R, y = rc.Lognormal(mean=mean, cov=V), -np.log(-np.log(1 - 1 / C))
    best = 100 + a * (np.log(life) + y)

    def fails_above(q: float) -> float:
        r = np.linspace(q, 500, 2001)
        return np.trapezoid(-np.expm1(-life * np.exp((100 - r) / a)) * R.pdf(r), r)

    P, later, breaks = fails_above(40), fails_above(best), R.cdf(best)
    untested, tested = C * P, breaks + C * later
    worth = untested - tested
    require(0.02 < breaks < 0.15 and worth > 0.1)

    @cache
    def by_trial() -> tuple[float, float, float]:
        """Sort equally likely ties by strength, and try breaking each number of the weakest."""
        ties = R.from_standard(ndtri((np.arange(100_000) + 0.5) / 100_000))
        loss = C * rc.Maximum(rc.Gumbel(location=100, scale=a), n=life).sf(ties)
        cost = (np.arange(len(ties)) + np.cumsum(loss[::-1])[::-1]) / len(ties)
        return cost[0], ties[cost.argmin()], cost[0] - cost.min()

    return Solution(
        r"""
        A tie of strength $r$ fails in service with the probability $p(r) = 1 - F_S(r)^{<<life>>}$.

        (a) By {eq}`time-lifetime` the probability is <<P:.5f>>, so the cost is <<untested:.3f>>.

        (b) Ties below $q$ break in the test, and the rest go into service:

        $$
        \text{cost} = F_R(q) + <<C>> \int_q^\infty p(r)\,f_R(r)\,dr .
        $$

        Its slope is $f_R(q)\,[1 - <<C>>\,p(q)]$, which is zero where $p(q) = 1/<<C>>$. So
        $q = 100 + <<a>>\,(\ln <<life>> + <<y:.3f>>) = <<best:.1f>>$ kN.

        (c) The cost is then $<<breaks:.4f>> + <<C>> \times <<later:.6f>> = <<tested:.3f>>$. The
        test is worth the difference, <<worth:.3f>> units.

        (d) $f_R$ has dropped out of the condition in (b). Break just those ties that would cost
        more to keep than to replace. How many there are does depend on $f_R$, and so does the worth
        of the test.
        """,
        vars(),
        a=Answer(
            "expected cost",
            untested,
            "units",
            tolerance=0.02,
            second=lambda: by_trial()[0],
            mistakes={
                "That is the probability. Multiply by the cost.": P,
                "The strength scatters too.": -C * np.expm1(-life * np.exp((100 - mean) / a)),
            },
        ),
        b=Answer(
            "best proof load",
            best,
            "kN",
            second=lambda: by_trial()[1],
            mistakes={
                "The tie must serve for its whole life, not for one year.": 100 + a * y,
                "That is a typical largest load. The two costs must come in.": (
                    100 + a * np.log(life)
                ),
            },
        ),
        c=Answer(
            "worth of the test",
            worth,
            "units",
            tolerance=0.02,
            second=lambda: by_trial()[2],
            mistakes={
                "The ties that the test breaks must be paid for.": untested - C * later,
                "That is the cost with the test. How much has been saved?": tested,
            },
        ),
    )
