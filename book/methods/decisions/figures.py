"""The chapter's figures."""

import matplotlib.pyplot as plt
import numpy as np
from scipy.special import ndtr

from relcore.display import BLUE, GREEN, GREY, INK, ORANGE, Sketch, as_given

from .inputs import Column, Girder, Hall, Offers, Pile
from .studies import REPORTS, States, best_index


def two_piles(pile: Pile) -> None:
    _, axes = plt.subplots(1, 2, figsize=(6.2, 2.7))
    short, long = np.array(pile.rock_depths) / pile.rock_depths[1]
    names = "shallow", "deep"
    for ax, name, rock, feet, p in zip(
        axes, names, (short, long), pile.rock_depths, pile.prior
    ):
        pen = Sketch(ax)
        pen.area((0, 0), (1.5, 0), (1.5, -rock), (0, -rock), fc="#f3ecdc", lw=0)
        pen.area((0, -rock), (1.5, -rock), (1.5, -1.15), (0, -1.15), hatch="//")
        pen.member((0, 0), (1.5, 0), lw=1)
        pen.dimension((0, -rock), (0, 0), f"{as_given(feet)} ft", offset=10)
        for at, length, kind in [(0.3, short, "short"), (0.95, long, "long")]:
            pen.member((at, -rock), (at, min(length - rock, 0)), lw=5, color=BLUE)
            pen.label((at, -rock / 1.5), kind, (6, 0))
            if length != rock:
                pen.member((at, 0), (at, length - rock), lw=5, color=ORANGE)
                work, cost = "cut", pile.cut_cost
                if length < rock:
                    work, cost = "splice", pile.splice_cost
                text = f"{work}: {as_given(cost)}"
                pen.label((at, (length - rock) / 2), text, (6, 0), color=ORANGE)
        ax.set(xlim=(-0.45, 1.6), ylim=(-1.17, 1.08 - short))
        ax.set_title(f"{name} rock: chance {p:.3g}", size=10, loc="center")
    plt.show()


def total_cost(hall: Hall) -> None:
    c, r, L = hall.safety_cost, hall.rate, hall.owner_loss
    best, limit = best_index(np.array([L, hall.lives]), c, r)
    first = min(best, limit) - 1
    beta = np.linspace(first, max(best, limit) + 1.2, 200)
    building, risk = c * (beta - first), L * ndtr(-beta) / r
    _, ax = plt.subplots(figsize=(6.2, 3))
    ax.axvspan(first, limit, color="#eeeeee", zorder=0)
    ax.plot(beta, building, "--", color=INK, lw=1.3, label="building")
    ax.plot(beta, risk, ":", color=ORANGE, label="owner's expected loss")
    ax.plot(beta, building + risk, color=BLUE, label="their sum")
    ax.plot(best, np.interp(best, beta, building + risk), "o", color=BLUE)
    ax.set(xlim=beta[[0, -1]], ylim=(0, 1.9 * building[-1]))
    ax.set(xlabel=r"index for one year, $\beta$", ylabel="thousand dollars")
    ax.legend(loc="upper right")
    plt.show()


def column_and_designs(column: Column) -> None:
    _, (left, right) = plt.subplots(
        1, 2, figsize=(6.2, 2.9), width_ratios=[1, 1.35]
    )
    pen = Sketch(left)
    pen.area((0, 0), (0.9, 0), (0.9, 2), (0, 2))
    pen.area((0, 0.6), (0.9, 0.6), (0.9, 1.4), (0, 1.4), fc="#b5d7ec")
    for y, text in [(0.3, "$M$"), (1, "$P$"), (1.7, "$M$")]:
        pen.label((0.45, y), text, size=12)
    pen.dimension((0, 0), (0.9, 0), "$b$", offset=-12)
    pen.dimension((0, 0), (0, 2), "$h$", offset=12)
    pen.dimension((0.9, 0.6), (0.9, 1.4), "$e$", offset=-12)
    left.set(xlim=(-0.6, 1.5), ylim=(-0.5, 2.1))

    b, h = np.meshgrid(
        np.linspace(*column.widths, 21), np.linspace(*column.heights, 21)
    )
    index, target = column.exact_index(b, h), column.column_target
    right.contourf(b, h, index, [-40, target], colors=["#eeeeee"])
    right.contour(b, h, index, [target], colors=[BLUE])
    areas = right.contour(
        b, h, b * h, 5, colors=GREY, linestyles="--", linewidths=0.9
    )
    right.clabel(areas, fmt="%.0f", fontsize=10)
    width = np.interp(target, index[-1], b[-1])
    right.plot(width, column.heights[1], "o", color=ORANGE, clip_on=False, zorder=5)
    right.text(0.04, 0.04, "index too low", transform=right.transAxes, size=10)
    right.set(xlabel="width $b$", ylabel="height $h$")
    right.grid(False)
    plt.show()


def decision_tree(pile: Pile) -> None:
    joint = np.vstack([pile.prior, pile.likelihood * pile.prior])
    chance = joint.sum(axis=1)
    means = joint @ pile.costs / chance[:, None]
    before, after = means[0].min(), chance[1:] @ means[1:].min(axis=1)
    tested = after + pile.echo_price < before
    _, ax = plt.subplots(figsize=(6.2, 3.5))

    def branch(a: tuple, b: tuple, text: str, taken: bool | None) -> None:
        knee = a[0] + 0.45
        colour = {True: BLUE, False: GREY, None: INK}[taken]
        width = 2.5 if taken else 1.1
        ax.plot([a[0], knee, b[0]], [a[1], b[1], b[1]], color=colour, lw=width)
        ax.text(knee + 0.05, b[1] + 0.06, text, size=10, va="bottom")

    def node(at: tuple, shape: str, cost: float | None) -> None:
        ax.plot(*at, shape, ms=11, mfc="white", color=INK, zorder=3)
        if cost is not None:
            ax.text(
                at[0] - 0.1,
                at[1] - 0.22,
                f"{cost:.1f}",
                ha="right",
                va="top",
                size=10,
                color=ORANGE,
            )

    root, echo = (0, 3.2), (2.3, 1.8)
    places = [(5.2, y) for y in (5.4, 3.6, 1.8, 0)]
    branch(root, places[0], "no test", not tested)
    branch(root, echo, f"test: pay {as_given(pile.echo_price)}", bool(tested))
    for place, report, p in zip(places[1:], REPORTS, chance[1:]):
        branch(echo, place, f'"{report}", {p:.2f}', None)
    for place, row in zip(places, means):
        for k, (name, dy) in enumerate([("short", 0.4), ("long", -0.4)]):
            end = (6.7, place[1] + dy)
            branch(place, end, name, bool(k == row.argmin()))
            node(end, "o", None)
            ax.text(
                end[0] + 0.2,
                end[1],
                f"{row[k]:.1f}",
                va="center",
                size=10,
                color=ORANGE,
            )
        node(place, "s", row.min())
    node(echo, "o", after)
    node(root, "s", min(before, after + pile.echo_price))
    ax.set(xlim=(-0.7, 7.6), ylim=(-0.8, 6.4))
    ax.axis("off")
    plt.show()


def worth_against_prior(pile: Pile) -> None:
    p = np.linspace(0, 1, 1001)
    priors = np.column_stack([p, 1 - p])
    before = (priors @ pile.costs).min(axis=1)
    after = (
        ((pile.likelihood * priors[:, None]) @ pile.costs).min(axis=2).sum(axis=1)
    )
    _, ax = plt.subplots(figsize=(6.2, 2.7))
    ax.fill_between(p, after, before, color="#d9ebf5", label="value of the test")
    ax.plot(p, before, "--", color=INK, label="no test")
    ax.plot(p, after, color=BLUE, label="with a free test")
    ax.axvline(pile.chance_shallow, color=GREY, ls=":", lw=1.3)
    ax.set(xlim=(0, 1), ylim=(0, 1.1 * before.max()), ylabel="expected cost")
    ax.set(xlabel="prior probability of shallow rock")
    ax.legend(loc="best")
    plt.show()


def four_actions(middle: Girder, offers: Offers) -> None:
    _, axes = plt.subplots(1, 4, figsize=(6.2, 2.5))
    h, b, t = 3.0, 1.3, 0.16
    prices = 0, offers.gauge_price, offers.proof_price, offers.plate_price
    names = "do nothing", "gauge", "proof-load", "strengthen"
    pens = [Sketch(ax) for ax in axes]
    for ax, pen, name, price in zip(axes, pens, names, prices):
        half = [
            (b / 2, 0),
            (b / 2, t),
            (t / 2, t),
            (t / 2, h - t),
            (b / 2, h - t),
            (b / 2, h),
        ]
        pen.area(*half, *[(-x, y) for x, y in reversed(half)])
        for side in (-1, 1) * (name != "strengthen"):
            rust = [(side * b / 2, t), (side * t / 2, t), (side * t / 2, h / 4)]
            pen.member(*rust, color=ORANGE, lw=2)
        ax.set(xlim=(-1.7, 1.7), ylim=(-0.9, 4.5))
        ax.set_title(f"{name}\nprice {as_given(price)}", size=10, loc="center")
    pens[0].dimension(
        (-b / 2, 0), (b / 2, 0), f"{as_given(middle.flange_width)} in", -9
    )
    pens[0].dimension((b / 2, 0), (b / 2, h), "", -9)
    pens[0].label(
        (b / 2, h / 2), f"{as_given(middle.girder_depth)} in", (13, 0), rotation=90
    )
    axes[1].plot(0.4, 0.42, "s", color=GREEN, ms=8)
    pens[1].label((0.3, 1.3), "rust\ndepth", (2, 0), color=GREEN)
    pens[2].force(
        (0, h), (0, -1), f"{as_given(offers.proof_moment)} kip·ft", length=18
    )
    for y in (-t, h):
        pens[3].area((-0.55, y), (0.55, y), (0.55, y + t), (-0.55, y + t), fc=BLUE)
    pens[3].label((0, -t), f"$Z$ + {offers.plate_share:.0%}", (0, -6), color=BLUE)
    plt.show()


def after_the_reading(offers: Offers, states: States) -> None:
    chance, sums = states.sums(states.gauge(offers.reading_error))
    shown = np.flatnonzero(chance[:-1] > 1e-12)
    edges = np.append(0, states.edges)
    mm = (edges[shown] + edges[shown + 1]) / 2
    means = sums[shown] / chance[shown, None]
    _, (top, bottom) = plt.subplots(
        2, figsize=(6.2, 3.7), sharex=True, height_ratios=[2, 1]
    )
    top.plot(mm, means[:, 0], "o-", color=ORANGE, ms=4, label="leave it")
    top.plot(mm, means[:, 1], "--", color=BLUE, label="strengthen it")
    top.set(yscale="log", ylabel="expected cost\n(thousand dollars)")
    lowest = min(offers.plate_price, 10 * means[:, 0].max()) / 30
    top.set(ylim=(lowest or None, 1.5 * max(offers.collapse_loss, means.max())))
    top.legend(loc="upper left")
    bottom.bar(mm, chance[shown], width=0.8 * np.diff(edges)[shown], color=GREY)
    bottom.set(
        yscale="log", ylim=(1e-4, 1), yticks=[1e-4, 1e-2, 1], ylabel="its chance"
    )
    turns = mm[means[:, 1] < means[:, 0]]  # from here on it says to strengthen
    reach = max(8, 1.5 * turns.min()) if turns.size else 8
    bottom.set(xlim=(0, reach), xlabel="reading (mm)")
    bottom.minorticks_off()
    plt.show()


def proof_levels(offers: Offers, states: States) -> None:
    levels = offers.proof_moment * np.linspace(0.6, 1.4, 33)
    chance, sums = states.sums(states.today > levels[:, None])
    later, broken = sums.min(axis=1), (1 - chance) * offers.broken_loss
    total = offers.proof_price + later + broken
    before = (states.weight @ states.costs).min()
    _, ax = plt.subplots(figsize=(6.2, 3))
    ax.plot(levels, total, color=BLUE, label="in all, with its price")
    ax.plot(levels, later, "--", color=INK, lw=1.3, label="after a pass")
    ax.plot(levels, broken, ":", color=ORANGE, label="by breaking it")
    ax.axhline(before, color=GREY, lw=1, ls="-.", label="with no test")
    ax.set(xlim=levels[[0, -1]], ylim=(0, 1.15 * max(total.max(), before, 1)))
    ax.set(
        xlabel="proof moment (kip·ft)", ylabel="expected cost\n(thousand dollars)"
    )
    ax.legend(loc="upper center", ncols=2)
    plt.show()
