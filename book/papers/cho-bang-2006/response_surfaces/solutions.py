"""The exercises' solutions, written out with their numbers."""

import numpy as np
from IPython.display import Markdown

from relcore.display import working

from . import bending, paper
from .inputs import Girder


def two_coefficients() -> Markdown:
    y, x = paper.responses()["P1 LC1"].to_numpy(), paper.runs()["x1"].to_numpy()
    b, c = (y[1] - y[2]) / 2, (y[1] + y[2] - 2 * y[0]) / 2
    step = x[1] - x[0]
    a4 = c / step**2
    slope, shift = b / step, -2 * a4 * x[0]
    return working(
        r"""
        With $u = (x_1 - <<mu:i>> \times 10^6)/(<<step:i>> \times 10^5)$, the runs are at $u$ = 0, 1 and −1. So

        $$
        b = \frac{<<y[1]:,.2f>> - <<y[2]:,.2f>>}{2} = <<b:,.3f>>, \qquad
        c = \frac{<<y[1]:,.2f>> + <<y[2]:,.2f>>}{2} - <<y[0]:,.2f>> = <<c:.3f>> .
        $$

        Now convert, with $\mu = <<mu:i>> \times 10^6$, and the step of $<<step:i>> \times 10^5$ in place of $\sigma$:

        $$
        a_4 = \frac{c}{\sigma^2} = <<a4:.3e>>, \qquad
        a_1 = \frac{b}{\sigma} - 2a_4\,\mu = <<slope:.5f>> + <<shift:.5f>> = <<a1:.4f>> .
        $$

        Both agree with the paper. Notice that $a_1$ is not the slope at the centre, which is only
        <<slope:.5f>>. It is the slope at $x_1 = 0$, far from any run. Do not read sensitivities from
        coefficients in raw units.
        """,
        mu=x[0] / 1e6,
        step=step / 1e5,
        y=y,
        b=b,
        c=c,
        a4=a4,
        slope=slope,
        shift=shift,
        a1=slope + shift,
    )


def one_run(girder: Girder, study: bending.Study) -> Markdown:
    zeta = np.sqrt(np.log1p(girder.cov_R6**2))
    moment = paper.responses()[bending.GOVERNING].iloc[0]
    log_mean = np.log(girder.nominal_R) - zeta**2 / 2
    beta, readings = (
        (log_mean - np.log(moment)) / zeta,
        study.indices[bending.GOVERNING],
    )
    full, spread = readings.iloc[0], readings.max() - readings.min()
    if np.isnan(full):
        compared = "With the surface, FORM found no index."
    elif abs(beta - full) < min(spread / 5, 0.1):
        compared = """With the surface it was <<full:.2f>>. The six runs change the index far less than the choice of
        a reading does. Their worth is that they *show* the section properties to matter little, which
        one run could not."""
    else:
        compared = """With the surface it was <<full:.2f>>. So the six runs change the index by <<change:.2f>>,
        and the choice of a reading by up to <<spread:.2f>>."""
    return working(
        r"""
        Only $R$ is random, and $\ln R$ is normal. Its standard deviation is
        $\zeta = \sqrt{\ln(1 + <<girder.cov_R6:.2i>>^2)} = <<zeta:.5f>>$, and its mean is
        $\ln <<girder.nominal_R:,i>> - \zeta^2/2 = <<log_mean:.4f>>$. The girder fails when $\ln R$ falls below
        $\ln <<moment:,i>> = <<log_moment:.4f>>$, so

        $$
        \beta = \frac{<<log_mean:.4f>> - <<log_moment:.4f>>}{<<zeta:.5f>>} = <<beta:.2f>> .
        $$

        """
        + compared,
        girder=girder,
        zeta=zeta,
        log_mean=log_mean,
        moment=moment,
        log_moment=np.log(moment),
        beta=beta,
        full=full,
        change=abs(beta - full),
        spread=spread,
    )
