"""Refusing a description of a frame whose parts do not fit together."""

from typing import Any

import numpy as np

from relcore.core.checks import as_number, as_positive, is_list
from relcore.frames.parts import Bar, Load, Member, Section, SpreadLoad
from relcore.frames.straightening import STRAIGHT

COINCIDENT = 1e-9  # of the frame's size: nodes that are closer are one
_NEEDED = ("I", Member), ("capacity", Section)


def check_parts(frame: Any) -> None:
    def known(node: str, user: str) -> None:
        if node not in frame.nodes:
            raise ValueError(f"{user} refers to the node {node!r}, which is not in `nodes`.")

    kinds: list[Any] = [(Member, Bar), (Load, SpreadLoad), (Section,)]
    for kind, parts in zip(kinds, [frame.members.values(), frame.loads, frame.sections.values()]):
        if stray := [part for part in parts if not isinstance(part, kind)]:
            wanted = " or ".join(cls.__name__ for cls in kind)
            raise ValueError(f"{stray[0]!r} must be a frames.{wanted}.")
    span = np.ptp(np.array(list(frame.nodes.values()) or [np.zeros(2)]), axis=0).max()
    for name, member in frame.members.items():
        for node in (member.start, member.end):
            known(node, f"The member {name!r}")
        if np.hypot(*frame.nodes[member.end] - frame.nodes[member.start]) <= COINCIDENT * span:
            raise ValueError(f"The member {name!r} has zero length: its two ends coincide.")
        if not is_list(member.pinned) or set(member.pinned) - {member.start, member.end}:
            raise ValueError(f"`pinned` of the member {name!r} must be a tuple of its ends.")
        _require_positive(member, f"the member {name!r}")
        if not isinstance(member, Bar):
            _require_no_node_along(name, member, frame.nodes)
    for node in frame.supports:
        known(node, "A support")
    for load in frame.loads:
        if isinstance(load, Load):
            known(load.node, "A load")
            label = f"The load at {load.node!r}"
        else:
            frame._force(load.member)
            label = f"The load on {load.member!r}"
            if type(load) is SpreadLoad and isinstance(frame.members[load.member], Bar):
                raise ValueError(f"{label} would bend a Bar. Load its nodes, or use a Member.")
        if not isinstance(load.size, str):
            as_number(load.size, label)
        direction = [as_number(part, label) for part in (load.x, load.y, load.moment)]
        if not any(direction):
            raise ValueError(f"{label} has no direction. Give x, y or moment.")
    taken: dict[int, str] = {}
    for name, section in frame.sections.items():
        twin = taken.setdefault(frame._force(section.member, section.node), name)
        if twin != name or section.node in frame.members[section.member].pinned:
            raise ValueError(f"The section {name!r} is at a pin, or repeats another section.")
        _require_positive(section, f"the section {name!r}")


def _require_no_node_along(name: str, member: Member, nodes: Any) -> None:
    """A drawing shows a joint there, and the equations would have none."""
    places = np.dot([*nodes.values()], [1, 1j])
    start, end = complex(*nodes[member.start]), complex(*nodes[member.end])
    off = (places - start) / (end - start) - 0.5
    if (on := (abs(off.imag) < STRAIGHT) & (abs(off.real) < 0.5 - STRAIGHT)).any():
        raise ValueError(
            f"The node {[*nodes][on.argmax()]!r} lies on the member {name!r}, which is joined only "
            "at its ends. Split the member there; or if they do not meet, move the node aside."
        )


def _require_positive(part: Any, label: str) -> None:
    for symbol in ("E", "I", "A", "capacity", "squash"):
        value, needed = getattr(part, symbol, ""), symbol in "EA" or (symbol, type(part)) in _NEEDED
        unlimited = symbol in ("capacity", "squash") and not needed and value == np.inf
        if not (isinstance(value, str) or unlimited or (value is None and not needed)):
            as_positive(value, f"{symbol} of {label}")
