"""The chapter's calculations by hand, written out with their numbers."""

import numpy as np
from IPython.display import Markdown

from relcore.display import working

from .inputs import KAPPA, Concrete, Floor, Road
from .studies import heaviest


def dead_load(floor: Floor) -> Markdown:
    (t, s), (slab, V), (mean, std) = floor.thickness, floor.slab_load, floor.dead
    return working(
        r"""
        **Step 1. The thickness** has the mean $1.003 \times <<f.slab:i>> = <<t:.2f>>$ mm, and the standard deviation
        $4 + 0.006 \times <<f.slab:i>> = <<s:.2f>>$ mm. Its COV is <<V_t:.4f>>.

        **Step 2. The slab is a product,** of thickness and unit weight. Multiply the means, and add the squared COVs.

        <!-- slab -->
        $$
        \mu = <<f.unit_weight[0]:i>> \times <<metres:.5f>> = <<slab:.3f>>\ \text{kN/m}^2, \qquad V = \sqrt{<<f.unit_weight[1]:.2i>>^2 + <<V_t:.4f>>^2} = <<V:.4f>> .
        $$

        Its standard deviation is <<s_slab:.3f>> kN/m². That of the finishes is $<<f.finishes[1]:.2i>> \times <<f.finishes[0]:.1i>> = <<s_rest:.3f>>$ kN/m².

        **Step 3. The whole is a sum,** of the slab, the finishes, and the beam's weight spread over its strip. Add the means, and add the variances.

        <!-- sum -->
        $$
        \mu_G = <<slab:.3f>> + <<f.finishes[0]:.1i>> + \frac{<<f.beam_weight:i>>}{<<f.spacing:i>>} = <<mean:.3f>>\ \text{kN/m}^2, \qquad
        \sigma_G = \sqrt{<<s_slab:.3f>>^2 + <<s_rest:.3f>>^2} = <<std:.3f>>\ \text{kN/m}^2 .
        $$

        The COV is <<V_G:.3f>>. The finishes are <<weight:.0%>> of the weight, and supply <<variance:.0%>> of its variance.
        """,
        f=floor,
        t=t,
        s=s,
        V_t=s / t,
        metres=t / 1000,
        slab=slab,
        V=V,
        s_slab=slab * V,
        s_rest=np.prod(floor.finishes),
        mean=mean,
        std=std,
        V_G=std / mean,
        weight=floor.finishes[0] / mean,
        variance=(np.prod(floor.finishes) / std) ** 2,
    )


def sustained_load(floor: Floor) -> Markdown:
    ratio = min(1, floor.patch / floor.area)
    std = np.sqrt(floor.std_between**2 + floor.std_within**2 * KAPPA * ratio)
    return working(
        r"""
        **Step 1. The influence area** is $A = 2 \times <<f.spacing:i>> \times <<f.span:i>> = <<f.area:.4g>>$ m², so we take $A_0/A$ as <<ratio:.4f>>.
        With $\kappa = 16/9$, the local variance is multiplied by $<<kappa:.3f>> \times <<ratio:.4f>> = <<left:.4f>>$.

        **Step 2. The sustained load** keeps its mean of <<f.mean_sustained:i>> kN/m², and has the standard deviation

        <!-- std -->
        $$
        \sigma = \sqrt{<<f.std_between:i>>^2 + <<f.std_within:i>>^2 \times <<left:.4f>>} = <<std:.3f>>\ \text{kN/m}^2 .
        $$

        **Step 3. Its gamma distribution** has the shape $k = (<<f.mean_sustained:i>>/<<std:.3f>>)^2 = <<k:.2f>>$,
        and the scale $c = <<std:.3f>>^2/<<f.mean_sustained:i>> = <<c:.2f>>$ kN/m².
        """,
        f=floor,
        ratio=ratio,
        kappa=KAPPA,
        left=KAPPA * ratio,
        std=std,
        k=(floor.mean_sustained / std) ** 2,
        c=std**2 / floor.mean_sustained,
    )


def crowds_alone(floor: Floor) -> Markdown:
    count, a = floor.life / floor.crowd_gap, floor.mean_crowd
    b = floor.mean_sustained + a * np.log(count)
    return working(
        r"""
        **Step 1. Count the crowds.** On average there are $n = <<f.life>>/<<f.crowd_gap:i>> = <<n:.1f>>$.

        **Step 2. Count those that pass a level $x$.** A crowd must add more than $x - <<q:i>>$, and an exponential one does so with the probability
        $e^{-(x - <<q:i>>)/<<a:i>>}$. So their mean number is $n$ times that.

        **Step 3. Ask that there be none.** Write $n$ as $e^{\ln n}$, and join the exponents:

        <!-- gumbel -->
        $$
        F(x) = \exp\bigl(-e^{-(x - b)/<<a:i>>}\bigr), \qquad b = <<q:i>> + <<a:i>> \ln <<n:.1f>> = <<b:.3f>>\ \text{kN/m}^2 .
        $$

        That is a Gumbel distribution. Its mean is $<<b:.3f>> + 0.5772 \times <<a:i>> = <<mean:.2f>>$ kN/m².
        """,
        f=floor,
        n=count,
        q=floor.mean_sustained,
        a=a,
        b=b,
        mean=b + np.euler_gamma * a,
    )


def traffic_effect(road: Road) -> Markdown:
    mean, std = heaviest(road.kinds, road.count)
    factors = np.array([road.site, road.bounce, road.girder_share])
    return working(
        r"""
        <!-- product -->
        $$
        \mu = <<mean:.0f>> \times <<r.site[0]:.2i>> \times <<r.bounce[0]:.2i>> \times <<r.girder_share[0]:.2i>> = <<total:.0f>>\ \text{kN}, \qquad
        V = \sqrt{<<V:.3f>>^2 + <<r.site[1]:.2i>>^2 + <<r.bounce[1]:.2i>>^2 + <<r.girder_share[1]:.2i>>^2} = <<V_all:.3f>> .
        $$

        The luck of the heaviest truck is <<share:.0%>> of that variance.
        """,
        r=road,
        mean=mean,
        total=mean * factors[:, 0].prod(),
        V=std / mean,
        V_all=(V_all := np.linalg.norm([std / mean, *factors[:, 1]])),
        share=(std / mean / V_all) ** 2,
    )


def resistance(floor: Floor) -> Markdown:
    (theta, V_theta), material = (
        floor.resistance_model,
        floor.mean_yield / floor.grade,
    )
    nominal = floor.modulus * floor.grade / 1000
    return working(
        r"""
        **Step 1. The nominal resistance** is $R_n = <<f.modulus:i>> \times <<f.grade:i>>/1000 = <<nominal:.1f>>$ kN·m.

        **Step 2. The material.** Go up from the grade to the mean of the mill's tests, and down to a slow loading:

        <!-- steel -->
        $$
        \mu_{f_y} = <<f.grade:i>>\,e^{<<f.mill_margin:i>> \times <<f.cov_yield:i>>} - <<f.rate_loss:i>> = <<f.mean_yield:.1f>>\ \text{MPa}, \qquad
        \lambda_M = \frac{<<f.mean_yield:.1f>>}{<<f.grade:i>>} = <<material:.3f>> .
        $$

        **Step 3. Multiply.** The section's bias is 1, and the model factor's is <<theta:.2i>>.

        <!-- product -->
        $$
        \lambda_R = <<material:.3f>> \times 1 \times <<theta:.2i>> = <<bias:.3f>>, \qquad
        V_R = \sqrt{<<f.cov_yield:.2i>>^2 + <<f.cov_modulus:.2i>>^2 + <<V_theta:.2i>>^2} = <<V:.4f>> .
        $$

        The mean resistance is $<<bias:.3f>> \times <<nominal:.1f>> = <<mean:.0f>>$ kN·m.
        """,
        f=floor,
        nominal=nominal,
        material=material,
        theta=theta,
        V_theta=V_theta,
        bias=material * theta,
        V=np.linalg.norm([floor.cov_yield, floor.cov_modulus, V_theta]),
        mean=material * theta * nominal,
    )


def wall(member: Concrete) -> Markdown:
    return working(
        r"""
        **Step 1. The scale of fluctuation** is $\delta = \sqrt\pi \times <<c.ell:i>> = <<c.scale:.2f>>$ m, and $\delta/L$ is <<rough:.3f>>.
        The exact variance function is $\gamma = <<c.gamma:.3f>>$.

        **Step 2. Only the local part averages out.** The COV at one place is very nearly $\zeta$, so that of the average is

        <!-- cov -->
        $$
        V = <<c.zeta:i>> \sqrt{<<c.shared:i>> + <<local:i>> \times <<c.gamma:.3f>>} = <<V:.4f>> .
        $$

        **Step 3. An endless wall** would have $\gamma = 0$, and still the COV $<<c.zeta:i>> \sqrt{<<c.shared:i>>} = <<least:.4f>>$.
        """,
        c=member,
        rough=member.scale / member.length,
        local=1 - member.shared,
        V=member.zeta * np.sqrt(member.left),
        least=member.zeta * np.sqrt(member.shared),
    )
