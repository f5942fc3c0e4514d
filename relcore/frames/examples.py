"""A small frame whose answers are known by hand."""

from relcore.frames.frame import Frame
from relcore.frames.parts import Load, Member, Section


def propped_cantilever() -> Frame:
    """A beam of 4 m, fixed at A and propped at C, with the load P at its middle, B.

    The elastic moments are -0.75 P at A and 0.625 P at B. With the plastic moment Mp at both, it
    collapses at P = 1.5 Mp. The other examples of this package use it.

    Examples
    --------
    >>> from relcore import frames
    >>> frames.propped_cantilever()
    Frame of 3 nodes, 2 members, 2 sections; 1 times statically indeterminate
    """
    return Frame(
        nodes={"A": (0, 0), "B": (2, 0), "C": (4, 0)},
        members={ends: Member(ends[0], ends[1], E=1, I=1, A=1000) for ends in ("AB", "BC")},
        supports={"A": "fixed", "C": "roller"},
        loads=[Load("B", "P", y=-1)],
        sections={node: Section("AB", node, "Mp") for node in "AB"},
    )
