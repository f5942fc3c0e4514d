"""The chapter's figures of the frame, the cantilever and the methods."""

from typing import Any

import matplotlib.pyplot as plt
import numpy as np

import relcore as rc
from relcore.display import BLUE, GREEN, GREY, INK, ORANGE, Sketch, draw_frame

from .inputs import Cantilever, PortalFrame


def frame(structure: PortalFrame) -> None:
    drawn = structure.portal.frame
    height, span, place = structure.height, structure.span, structure.place
    _, ax = plt.subplots(figsize=(6.2, 3.7))
    draw_frame(ax, drawn, unit="cm")
    sketch = Sketch(ax)
    offsets = [(-9, 0), (-6, -6), (0, -7), (6, 6), (-9, 0)]
    for (name, node), offset in zip(drawn.nodes.items(), offsets):
        sketch.label(node, name, offset, weight="bold")
    for at, text, offset in [
        ((0, 0.45 * height), "1: $E_1, I_1$", (6, 0)),
        ((0.52 * place, height), "2: $E_2, I_2$", (0, -7)),
        ((place + 0.54 * (span - place), height), "3: $E_3, I_3$", (0, 7)),
        (
            (span, (0.45 if span > height else 0.25) * height),
            "4: $E_4, I_4$",
            (-6, 0),
        ),
    ]:
        sketch.label(at, text, offset, color=BLUE)
    size = max(span, 1.5 * height) / 150
    ax.set(xlim=(span / 2 - 130 * size, span / 2 + 160 * size))
    plt.show()


def data_flow() -> None:
    _, ax = plt.subplots(figsize=(6.2, 3.1))
    boxes = [
        (0, 1, "1. Take the point $\\mathbf{u}$\nand $n$ neighbours"),
        (1, 1, "2. Turn each into\nvalues $\\mathbf{x}$"),
        (2.1, 1, "3. Build the model\nand analyse it"),
        (2.1, 0, "4. Print the\ndisplacement $w$"),
        (1, 0, "5. Find $g$ and\nits $n$ slopes"),
        (0, 0, "6. Step to a new $\\mathbf{u}$;\nstop if it is the old"),
    ]
    ax.fill_between([-0.48, 1.48], -0.4, 1.95, color="#dcecf7", lw=0)
    ax.fill_between([1.62, 2.58], -0.4, 1.95, color="#f8d9c4", lw=0)
    centred: dict[str, Any] = {"ha": "center", "va": "center", "size": 10}
    ax.text(0.5, 1.64, "Reliability method\n(FERUM; here relcore)", **centred)
    ax.text(2.1, 1.64, "Solver (MIDAS Civil;\nhere PyNiteFEA)", **centred)
    white = {"fc": "white", "ec": GREY, "boxstyle": "round,pad=0.35"}
    drawn = [ax.text(x, y, text, bbox=white, **centred) for x, y, text in boxes]
    for start, end in zip(drawn, drawn[1:] + drawn[:1]):
        arrow = {
            "arrowstyle": "-|>",
            "color": INK,
            "patchA": start.get_bbox_patch(),
            "patchB": end.get_bbox_patch(),
        }
        ax.annotate("", end.get_position(), start.get_position(), arrowprops=arrow)
    ax.text(2.05, 0.5, "$n+1$\nruns", size=10, ha="right", va="center")
    ax.text(0.05, 0.5, "next iteration", size=10, va="center")
    ax.set(xlim=(-0.5, 2.6), ylim=(-0.42, 1.97))
    ax.axis("off")
    plt.show()


def _about(arm: Cantilever) -> tuple[float, float, int]:
    """The deflection to two digits, the COV of E, and the zeros after the decimal point."""
    w0 = float(f"{arm.deflection:.2g}")
    return w0, arm.arm_cov_E, -int(np.ceil(np.log10(w0)))


def two_errors(arm: Cantilever) -> None:
    w0, V, zeros = _about(arm)
    q = 10.0 ** -(3 + zeros)
    tread = q / (V * w0)
    _, (near, far) = plt.subplots(1, 2, figsize=(6.2, 2.9))
    u = np.linspace(0, 3 * tread, 400)
    near.plot(u, w0 / (1 + V * u), color=INK, lw=1.2, label="true")
    near.plot(u, np.round(w0 / (1 + V * u), 3 + zeros), color=BLUE, label="printed")
    runs = [0.72 * tread, 1.32 * tread]
    near.plot(runs, [w0 - q, w0 - q], "o-", color=ORANGE, label="two runs")
    near.set(title="too short: rounding", xlabel="$u$", ylabel="$w$ (cm)")
    near.set(yticks=w0 - q * np.arange(4), ylim=(w0 - 3.6 * q, w0 + 0.3 * q))
    near.legend(loc="lower left", fontsize=9)
    u = np.linspace(-0.5, 4.5, 50)
    far.plot(u, w0 / (1 + V * u), color=INK, lw=1.2, label="true")
    far.plot(u, w0 - V * w0 * u, ":", color=BLUE, label="tangent")
    far.plot([0, 4], [w0, w0 / (1 + 4 * V)], "o--", color=ORANGE, label="two runs")
    far.set(title="too long: curvature", xlabel="$u$")
    far.legend(loc="lower left", fontsize=9)
    plt.show()


def error_of_each_step(arm: Cantilever) -> None:
    w0, V, zeros = _about(arm)
    _, ax = plt.subplots(figsize=(6.2, 3.2))
    steps, at = np.geomspace(1e-6, 1, 61), np.linspace(-2, 0, 400)[:, None]
    for digits, dash in [(3, "-"), (5, "--"), (7, "-.")]:
        here, there = (
            np.round(w0 / (1 + V * u), digits + zeros) for u in (at, at + steps)
        )
        slope = -V * w0 / (1 + V * at) ** 2
        error = abs((there - here) / steps / slope - 1).mean(axis=0)
        (line,) = ax.loglog(steps, error, dash, label=f"{digits} digits")
        chosen = 8 * 10 ** (-digits / 2)
        ax.plot(
            chosen, np.interp(chosen, steps, error), "o", color=line.get_color()
        )
    ax.set(
        xlabel="step (standard deviations)", ylabel="relative error of the slope"
    )
    ax.legend(loc="lower left")
    plt.show()


def growing_simulation(
    sampled: rc.Estimate,
    first_order: rc.FormResult,
    second_order: rc.SormResult | None,
    printed: float,
) -> None:
    _, ax = plt.subplots(figsize=(6.2, 3.4))
    history = sampled.history
    ax.fill_between(history.samples, history.low, history.high, alpha=0.2, lw=0)
    ax.plot(history.samples, history.pf, label="Monte Carlo, with 95% interval")
    ax.axhline(first_order.pf, color=ORANGE, ls="--", label="FORM")
    if second_order is not None:
        ax.axhline(second_order.pf, color=GREEN, ls=":", label="SORM")
    level = float(f"{sampled.pf or sampled.interval[1]:.2g}")
    is_rare = level < 0.01
    low = -level / 10 if is_rare else min(level * 6 / 11, 0.9 * first_order.pf)
    high = max(level * (3 if is_rare else 18 / 11), 1.1 * first_order.pf)
    if low < printed < high:
        ax.plot(
            4000, printed, "D", color=INK, label="printed, for the paper's frame"
        )
    if not sampled.pf:
        ax.set(title="no sample failed")
    ax.set(
        xscale="log",
        xlim=(np.clip(1 / level, 100, 4e4), sampled.history.samples[-1]),
        ylim=(low, min(high, 1.05)),
        xlabel="samples",
        ylabel="failure probability",
    )
    ax.legend(loc="upper right" if high < 1 else "lower right")
    plt.show()


def slice_of_the_surface(structure: PortalFrame, found: rc.FormResult) -> None:
    portal, beta = structure.portal, found.beta
    names = portal.model.names
    toward = found.u / beta
    sideways = np.eye(10)[names.index("E2")] + np.eye(10)[names.index("I2")]
    sideways -= (sideways @ toward) * toward
    low, high = min(round(beta, 1), 0) - 0.5, max(round(beta, 1) + 1.7, 0.5)
    half = max(3.5, high - low)
    w, v = np.meshgrid(np.linspace(-half, half, 57), np.linspace(low, high, 29))
    u = (
        toward[:, None, None] * v
        + sideways[:, None, None] / np.linalg.norm(sideways) * w
    )
    x = portal.model.from_standard(u)
    for name in names[2:]:  # a far corner must not have a negative stiffness
        x[name] = np.maximum(x[name], portal.model.variables[name].mean / 1000)
    margin = portal.limit - portal.sinking(**x)
    _, ax = plt.subplots(figsize=(6.2, 3.2))
    radii = sorted({*np.array([0.65, 2, 2.7]) * half / 3.5, abs(beta)})
    ax.contour(w, v, np.hypot(w, v), radii, colors=GREY, linewidths=0.7)
    ax.contourf(w, v, margin, [margin.min() - 1, 0], colors=ORANGE, alpha=0.15)
    ax.contour(w, v, margin, [0], colors=ORANGE)
    ax.axhline(beta, color=BLUE, ls="--")
    ax.plot([0, 0], [0, beta], "-o", color=INK)
    ax.text(0, round(beta, 1) + 1, "failure", ha="center" if beta > 0 else "right")
    ax.text(
        half - 0.1,
        round(beta, 1) + half / 35,
        "FORM's plane",
        color=BLUE,
        ha="right",
    )
    ax.set(
        xlabel="across, in standard space",
        ylabel="towards the design point" if beta > 0 else "towards failure",
        aspect="equal",
    )
    ax.grid(False)
    plt.show()
