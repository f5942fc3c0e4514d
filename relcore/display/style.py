"""The look of the book's figures."""

import os
from typing import Any

import matplotlib as mpl
from IPython.core.getipython import get_ipython
from matplotlib.rcsetup import cycler

# Okabe and Ito's colours, which stay apart without colour vision. Curves that must be told apart
# also differ in dash or marker.
BLUE, ORANGE, GREEN, PURPLE, SKY = "#0072b2", "#d55e00", "#009e73", "#cc79a7", "#56b4e9"
INK, GREY = "#1a1a1a", "#707070"

STYLE: dict[Any, Any] = {
    # Narrow with large type, so that a figure can still be read on a phone.
    "figure.figsize": (6.2, 3.8),
    "figure.dpi": 100,
    "font.size": 11,
    "figure.constrained_layout.use": True,
    # An opaque panel keeps dark ink readable on a dark page.
    "figure.facecolor": "white",
    "axes.prop_cycle": cycler(color=[BLUE, ORANGE, GREEN, PURPLE, SKY, INK]),
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.titlesize": 11,
    "axes.titlelocation": "left",
    "axes.axisbelow": True,
    "axes.grid": True,
    "grid.color": "#e8e8e8",
    "lines.linewidth": 2,
    "legend.frameon": False,
    "legend.fontsize": 10,
    "legend.handlelength": 2.4,
    "xtick.labelsize": 10,
    "ytick.labelsize": 10,
}


def use_book_style() -> None:
    """Draw figures as the book does, and keep progress bars out of stored outputs.

    References
    ----------
    The colours are those of Okabe and Ito (2008), "Color Universal Design".

    Examples
    --------
    >>> import matplotlib as mpl
    >>> from relcore.display import use_book_style
    >>> with mpl.rc_context():  # to undo it afterwards
    ...     use_book_style()
    ...     print(mpl.rcParams["axes.grid"])
    True
    """
    mpl.rcParams.update(STYLE)
    os.environ["RELCORE_PROGRESS"] = "0"
    if hasattr(get_ipython(), "kernel"):
        from matplotlib_inline.backend_inline import set_matplotlib_formats

        set_matplotlib_formats("retina")
