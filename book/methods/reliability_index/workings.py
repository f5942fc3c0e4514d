"""The chapter's calculations by hand, written out with their numbers."""

import numpy as np
from IPython.display import Markdown
from scipy.special import ndtr, ndtri

import relcore as rc
from relcore.display import as_given, working

from .inputs import Beam, FloorBeam


class Strips:
    """Strips of a round width, which between them hold nearly all of the integral."""

    def __init__(self, R: rc.Lognormal, S: rc.Gumbel) -> None:
        r = np.linspace(R.from_standard(-9), R.from_standard(6), 2001)
        product = R.pdf(r) * S.sf(r)
        low, high = r[product > product.max() / 1500][[0, -1]]
        power = 10 ** np.floor(np.log10((high - low) / 7))
        widths = power * np.array([1, 2, 5])
        self.width = float(widths[widths <= (high - low) / 7][-1])
        places = np.arange(np.ceil(low / self.width), high / self.width)
        self.centres = self.width * places
        self.areas = self.width * R.pdf(self.centres) * S.sf(self.centres)
        #: The first that adds at least half as much as the largest.
        self.worked = float(self.centres[self.areas > self.areas.max() / 2][0])


def index_of_the_beam(beam: Beam, R: rc.Normal, S: rc.Normal) -> Markdown:
    mu_g, sigma_g = R.mean - S.mean, np.hypot(R.std, S.std)
    pf = ndtr(-mu_g / sigma_g)
    return working(
        r"""
        <!-- variables -->
        **Step 1. The mean and standard deviation of each variable,** in kN·m.

        $$
        \mu_R = <<beam.bias_R:.2i>> \times <<beam.nominal_R:i>> = <<R.mean:.0f>>, \qquad \sigma_R = <<beam.cov_R:.2i>> \times <<R.mean:.0f>> = <<R.std:.1f>>,
        $$

        <!-- load -->
        $$
        \mu_S = <<beam.bias_S:.2i>> \times <<beam.nominal_S:.5g>> = <<S.mean:.0f>>, \qquad \sigma_S = <<beam.cov_S:.2i>> \times <<S.mean:.0f>> = <<S.std:.1f>>.
        $$

        <!-- margin -->
        **Step 2. The mean and standard deviation of the margin,** in kN·m.

        $$
        \mu_g = <<R.mean:.0f>> - <<S.mean:.0f>> = <<mu_g:.0f>>, \qquad \sigma_g = \sqrt{<<R.std:.1f>>^2 + <<S.std:.1f>>^2} = <<sigma_g:.3f>>.
        $$

        **Step 3. The index and the probability.**

        $$
        \beta = \frac{<<mu_g:.0f>>}{<<sigma_g:.3f>>} = <<beta:.3f>>, \qquad P_f = \Phi(-<<beta:.3f>>) = <<pf:.2e>>.
        $$

        <!-- meaning -->
        On this model, about one such beam in <<one_in>> fails within its fifty years.
        """,
        beam=beam,
        R=R,
        S=S,
        mu_g=mu_g,
        sigma_g=sigma_g,
        beta=mu_g / sigma_g,
        pf=pf,
        one_in=working(
            "<<n:i>>" if pf > 1e-9 else "<<n:.1e>>", n=float(f"{1 / pf:.2g}")
        ).data,
    )


def one_strip(R: rc.Lognormal, S: rc.Gumbel) -> Markdown:
    strips = Strips(R, S)
    r, V = strips.worked, R.std / R.mean
    zeta = np.sqrt(np.log(1 + V**2))
    m = np.log(R.mean) - zeta**2 / 2
    a = np.sqrt(6) / np.pi * S.std
    b = S.mean - np.euler_gamma * a
    u, y = (np.log(r) - m) / zeta, (r - b) / a
    height, tail = np.exp(-(u**2) / 2) / np.sqrt(2 * np.pi), -np.expm1(-np.exp(-y))
    density = height / (zeta * r)
    return working(
        r"""
        **Step 1. The parameters.** For the resistance,

        $$
        \zeta = \sqrt{\ln(1 + <<V:.2i>>^2)} = <<zeta:.5f>>, \qquad m = \ln <<R.mean:.5g>> - \tfrac12 \times <<zeta:.5f>>^2 = <<m:.5f>>.
        $$

        For the load effect, in kN·m,

        $$
        a = \frac{\sqrt6}{\pi} \times <<S.std:.5g>> = <<a:.3f>>, \qquad b = <<S.mean:.5g>> - 0.5772 \times <<a:.3f>> = <<b:.2f>>.
        $$

        **Step 2. One strip,** centred on $r = <<r:i>>$ kN·m. For the density of the resistance, standardise $\ln <<r:i>> = <<ln_r:.5f>>$:

        $$
        u = \frac{<<ln_r:.5f>> - <<m:.5f>>}{<<zeta:.5f>>} = <<u:.3f>>, \qquad f_R = \frac{\varphi(u)}{\zeta r} = \frac{<<height:.4f>>}{<<zeta:.5f>> \times <<r:i>>} = <<density:#.3g>>.
        $$

        For the probability that the load effect is larger,

        $$
        y = \frac{<<r:i>> - <<b:.2f>>}{<<a:.3f>>} = <<y:.3f>>, \qquad P(S > <<r:i>>) = 1 - \exp(-e^{-<<y:.3f>>}) = <<tail:#.3g>>.
        $$

        The strip adds $<<width:i>> \times <<density:#.3g>> \times <<tail:#.3g>> = <<strip:#.3g>>$.

        **Step 3. The other strips,** in the same way.
        """,
        R=R,
        S=S,
        V=V,
        zeta=zeta,
        m=m,
        a=a,
        b=b,
        r=r,
        ln_r=np.log(r),
        u=u,
        y=y,
        height=height,
        density=density,
        tail=tail,
        width=strips.width,
        strip=strips.width * density * tail,
    )


def all_strips(R: rc.Lognormal, S: rc.Gumbel) -> Markdown:
    pf = Strips(R, S).areas.sum()
    return working(
        """
        **Step 4. Add.**
        The last column sums to $P_f$ = <<pf:#.3g>>, a generalised index of <<beta:.2f>>.
        """,
        pf=pf,
        beta=-ndtri(pf),
    )


def deflection(floor: FloorBeam) -> Markdown:
    terms = floor.sag * np.array([floor.cov_w, floor.cov_E, floor.cov_I])
    mu_g, sigma_g = floor.sag_limit - floor.sag, np.linalg.norm(terms)
    return working(
        r"""
        **Step 1. The margin at the means,** working in newtons and millimetres.

        $$
        \delta = \frac{5 \times <<floor.mean_w:i>> \times <<floor.floor_span:i>>^4}{384 \times <<floor.mean_E:,i>> \times <<millions:i>> \times 10^6} = <<floor.sag:.4f>>\text{ mm}, \qquad \mu_g \approx <<floor.sag_limit:i>> - <<floor.sag:.4f>> = <<mu_g:.4f>>\text{ mm}.
        $$

        **Step 2. The derivatives.** The deflection is proportional to $w$, to $1/E$ and to $1/I$, so

        $$
        \frac{\partial g}{\partial w} = -\frac{\delta}{w}, \qquad \frac{\partial g}{\partial E} = \frac{\delta}{E}, \qquad \frac{\partial g}{\partial I} = \frac{\delta}{I}.
        $$

        **Step 3. Each derivative times its standard deviation.** A standard deviation over its mean is a COV, so each product is $\delta$ times a COV. In mm,

        $$
        w\colon\ {-}<<floor.sag:.4f>> \times <<floor.cov_w:.2i>> = -<<terms[0]:.4f>>,
        $$

        $$
        E\colon\ <<floor.sag:.4f>> \times <<floor.cov_E:.2i>> = <<terms[1]:.4f>>, \qquad I\colon\ <<floor.sag:.4f>> \times <<floor.cov_I:.2i>> = <<terms[2]:.4f>>.
        $$

        **Step 4. The index.**

        $$
        \sigma_g \approx \sqrt{<<terms[0]:.4f>>^2 + <<terms[1]:.4f>>^2 + <<terms[2]:.4f>>^2} = <<sigma_g:.3f>>\text{ mm}, \qquad \beta \approx \frac{<<mu_g:.4f>>}{<<sigma_g:.3f>>} = <<index:.2f>>.
        $$
        """,
        floor=floor,
        millions=floor.mean_I / 1e6,
        terms=terms,
        mu_g=mu_g,
        sigma_g=sigma_g,
        index=mu_g / sigma_g,
    )


def design_point(R: rc.Normal, S: rc.Normal) -> Markdown:
    sigma_g = np.hypot(R.std, S.std)
    beta = (R.mean - S.mean) / sigma_g
    alpha_R, alpha_S = -R.std / sigma_g, S.std / sigma_g
    x = np.linspace(S.mean, R.mean, 13601)
    return working(
        r"""
        For our beam, $\alpha_R = -<<R.std:.1f>>/<<sigma_g:.2f>> = <<alpha_R:.3f>>$ and $\alpha_S = <<S.std:.4g>>/<<sigma_g:.2f>> = <<alpha_S:.3f>>$. In kN·m,

        <!-- point -->
        $$
        r^* = <<R.mean:.5g>> - <<share_R:.3f>> \times <<beta:.3f>> \times <<R.std:.1f>> = <<r_star:.1f>>, \qquad s^* = <<S.mean:.5g>> + <<alpha_S:.3f>> \times <<beta:.3f>> \times <<S.std:.4g>> = <<s_star:.1f>>.
        $$

        The two are equal, as they must be. A search for the top of the right-hand curve also finds <<peak:.1f>> kN·m.
        """,
        R=R,
        S=S,
        sigma_g=sigma_g,
        beta=beta,
        alpha_R=alpha_R,
        alpha_S=alpha_S,
        share_R=-alpha_R,
        r_star=R.mean + alpha_R * beta * R.std,
        s_star=S.mean + alpha_S * beta * S.std,
        peak=x[np.argmax(R.pdf(x) * S.pdf(x))],
    )


def sizing(beam: Beam, S: rc.Normal) -> Markdown:
    target, V = beam.target, beam.cov_R
    A, B = 1 - (target * V) ** 2, 2 * S.mean
    C = S.mean**2 - (target * S.std) ** 2
    root = np.sqrt(B**2 - 4 * A * C)
    mu_R = (B + root) / (2 * A)
    R_n, sigma_R = mu_R / beam.bias_R, V * mu_R
    sigma_g = np.hypot(sigma_R, S.std)
    share_R, alpha_S = sigma_R / sigma_g, S.std / sigma_g
    phi = beam.bias_R * (1 - share_R * target * V)
    gamma = beam.bias_S * (1 + alpha_S * target * beam.cov_S)
    needed, present = (f"{R / beam.nominal_S:.2f}" for R in (R_n, beam.nominal_R))
    return working(
        r"""
        **Step 1. Set the index to the target.** The $\alpha$'s depend on $\sigma_R = <<beam.cov_R:.2i>>\,\mu_R$, and so on the size that we seek. The size must therefore come first.

        $$
        \frac{\mu_R - <<S.mean:.5g>>}{\sqrt{(<<beam.cov_R:.2i>>\,\mu_R)^2 + <<S.std:.5g>>^2}} = <<beam.target:i>> .
        $$

        **Step 2. Square both sides, and collect the terms.**

        $$
        (\mu_R - <<S.mean:.5g>>)^2 = <<beam.target:i>>^2\,(<<V2:i>>\,\mu_R^2 + <<variance:.5g>>), \qquad <<A:.4f>>\,\mu_R^2 - <<B:.5g>>\,\mu_R + <<C:,.0f>> = 0 .
        $$

        **Step 3. Solve the quadratic.**

        $$
        \mu_R = \frac{<<B:.5g>> \pm \sqrt{<<B:.5g>>^2 - 4 \times <<A:.4f>> \times <<C:,.0f>>}}{2 \times <<A:.4f>>} = \frac{<<B:.5g>> \pm <<root:.2f>>}{<<twice_A:.4g>>} .
        $$

        The roots are <<mu_R:.1f>> and <<false_root:.1f>> kN·m. The smaller came in with the squaring: it is the beam whose index is $-<<beam.target:i>>$. So the nominal resistance is

        $$
        R_n = \frac{<<mu_R:.1f>>}{<<beam.bias_R:.2i>>} = <<R_n:.1f>>\text{ kN·m}.
        $$

        **Step 4. The $\alpha$'s of this beam.**

        $$
        \sigma_g = \sqrt{<<sigma_R:.2f>>^2 + <<S.std:.5g>>^2} = <<sigma_g:.3f>>, \qquad \alpha_R = -\frac{<<sigma_R:.2f>>}{<<sigma_g:.3f>>} = -<<share_R:.4f>>, \qquad \alpha_S = \frac{<<S.std:.5g>>}{<<sigma_g:.3f>>} = <<alpha_S:.4f>>.
        $$

        **Step 5. The factors.**

        <!-- phi -->
        $$
        \phi = <<beam.bias_R:.2i>>\,(1 - <<share_R:.4f>> \times <<beam.target:i>> \times <<beam.cov_R:.2i>>) = <<phi:.4f>>,
        $$

        <!-- gamma -->
        $$
        \gamma = <<beam.bias_S:.2i>>\,(1 + <<alpha_S:.4f>> \times <<beam.target:i>> \times <<beam.cov_S:.2i>>) = <<gamma:.4f>>.
        $$

        **Step 6. Check.** The design check is just met: $\phi R_n$ is <<r_star:.1f>> kN·m, and $\gamma S_n$ is <<s_star:.1f>> kN·m. The safety factor that the beam needed was $\gamma/\phi = <<overall:.2f>>$, <<verdict>>.
        """,
        beam=beam,
        S=S,
        V2=V**2,
        variance=S.std**2,
        A=A,
        B=B,
        C=C,
        twice_A=2 * A,
        root=root,
        mu_R=mu_R,
        false_root=(B - root) / (2 * A),
        R_n=R_n,
        sigma_R=sigma_R,
        sigma_g=sigma_g,
        share_R=share_R,
        alpha_S=alpha_S,
        phi=phi,
        gamma=gamma,
        r_star=phi * R_n,
        s_star=gamma * beam.nominal_S,
        overall=gamma / phi,
        verdict="as it has"
        if needed == present
        else f"not {as_given(float(present))}",
    )
