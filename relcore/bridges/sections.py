"""The bending resistance of girder sections."""

from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from relcore.core.checks import as_amounts, as_positive, plain
from relcore.core.standard_space import TINY


@dataclass(frozen=True, kw_only=True)
class ISection:
    """A doubly symmetric I-section of three plates, without fillets. Any one unit of length.

    Examples
    --------
    >>> from relcore.bridges import ISection
    >>> girder = ISection(depth=44, flange_width=20, flange_thickness=2, web_thickness=1.5)
    >>> girder.plastic_modulus()  # 20 x 2 x 42 for the flanges, 1.5 x 40^2 / 4 for the web
    2280.0
    """

    depth: float
    flange_width: float
    flange_thickness: float
    web_thickness: float

    def __post_init__(self) -> None:
        for name, value in vars(self).items():
            as_positive(value, name)
        if 2 * self.flange_thickness >= self.depth or self.web_thickness > self.flange_width:
            raise ValueError("The flanges must fit in the depth, and be no narrower than the web.")

    def plastic_modulus(
        self, loss: ArrayLike = 0.0, *, pattern: Literal["bottom", "uniform"] = "bottom"
    ) -> Any:
        """Z, the integral of abs(y - y_p) dA about the axis y_p that halves the remaining area.

        No plate loses more than it has, so Z is never negative. A thinned plate may buckle, and a
        perforated web cannot carry its shear, long before Z says so. See the chapter "Corrosion
        and β(t)".

        Parameters
        ----------
        loss
            The depth of corrosion on each attacked face, in the unit of the dimensions.
        pattern
            "bottom" attacks the top of the bottom flange and both faces of the lowest quarter of
            the web, where water lies. "uniform" attacks both faces of every plate.
        """
        loss = np.asarray(loss, dtype=float)
        if (loss < 0).any():
            raise ValueError("loss is a depth of corrosion, and cannot be negative.")
        strips = self._strips(loss, pattern)
        half = sum(width * (top - base) for base, top, width in strips) / 2
        # Z is the first moment of the whole area, less twice that of its lower half.
        modulus, area_below = np.zeros(loss.shape), 0
        for base, top, width in strips:
            area = width * (top - base)
            lower = np.minimum(np.maximum(half - area_below, 0), area)  # its part in that half
            modulus += (base + top) / 2 * area - lower * (2 * base + lower / np.fmax(width, TINY))
            area_below = area_below + area
        return plain(np.maximum(modulus, 0))

    def _strips(self, loss: Any, pattern: str) -> list[tuple[Any, Any, Any]]:
        """What is left of the section, from the soffit up: each strip's base, top and width."""
        h, b, tf, tw = self.depth, self.flange_width, self.flange_thickness, self.web_thickness
        web = np.maximum(tw - 2 * loss, 0)
        if pattern == "bottom":
            levels = [0, np.maximum(tf - loss, 0), tf, tf + (h - 2 * tf) / 4, h - tf, h]
            widths = [b, tw, web, tw, b]
        elif pattern == "uniform":
            skin = np.minimum(loss, tf / 2)
            flange = np.where(skin < tf / 2, b, 0)
            levels = [skin, tf - skin, h - tf + skin, h - skin]
            widths = [flange, web, flange]
        else:
            raise ValueError(f'pattern must be "bottom" or "uniform", not {pattern!r}.')
        return list(zip(levels, levels[1:], widths))


def prestressed_moment(
    *,
    area: ArrayLike,
    stress: ArrayLike,
    strength: ArrayLike,
    depth: ArrayLike,
    width: ArrayLike,
    flange: ArrayLike,
    web: ArrayLike,
) -> Any:
    """The flexural resistance of a prestressed T-girder, by the rectangular stress block.

    M = A_p f_p (d - a / 2) with a = A_p f_p / (0.85 f_ck b), while the block stays in the flange;
    beyond it the web takes the rest. The tendons are bonded and reach `stress`, which holds only
    for an under-reinforced section, so a block deeper than half of `depth` is refused. Any
    consistent units; arrays broadcast. See the chapter "A PSC girder bridge".

    Parameters
    ----------
    area, stress
        The tendons' area, and their stress at failure.
    strength
        The concrete's compressive strength.
    depth
        From the top of the flange to the tendons.
    width, flange, web
        The flange's effective width and its thickness, and the web's width.

    Examples
    --------
    >>> from relcore.bridges import prestressed_moment
    >>> girder = dict(strength=40, depth=1.5, width=2, flange=0.2, web=0.25)  # MPa and m
    >>> round(prestressed_moment(area=0.004, stress=1700, **girder), 2)  # 6.8 MN x 1.45 m
    9.86
    """
    given = {name: as_amounts(value, name) for name, value in dict(locals()).items()}
    d, b, t, b_w = (given[name] for name in ("depth", "width", "flange", "web"))
    force = given["area"] * given["stress"]
    with np.errstate(divide="ignore", invalid="ignore"):
        needed = force / (0.85 * given["strength"])  # the area of concrete in compression
        in_flange = np.minimum(needed / b, t)  # the block's depth in each part
        in_web = np.where(needed > b * t, (needed - b * t) / b_w, 0)
    if not (in_flange + in_web <= d / 2).all():
        cause = "The concrete is too weak for so much steel, or else the units differ."
        raise ValueError(f"The stress block is deeper than half of `depth`. {cause}")
    first_moment = b * in_flange**2 / 2 + b_w * in_web * (t + in_web / 2)  # about the top
    return plain(force * (d - first_moment / np.maximum(needed, TINY)))
