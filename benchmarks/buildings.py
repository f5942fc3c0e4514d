"""Regular building frames of any size, for the tests and the benchmark of relcore.frames."""

from typing import Any

import numpy as np

import relcore as rc
from relcore.frames import Frame, Load, Member, Section, SpreadLoad


def building(storeys: int, bays: int = 1, rng: Any = None) -> tuple[Frame, rc.Model]:
    """Wind at each floor, a point load on each beam, bending alone. `rng` makes it irregular."""

    def vary(value: float, spread: float = 0.4) -> float:
        return value * (1 if rng is None else rng.uniform(1 - spread, 1 + spread))

    nodes = {
        f"{i},{j}": (6 * j + vary(2) * bool(i), 4 * i + vary(1))
        for i in range(storeys + 1)
        for j in range(bays + 1)
    }
    if rng is None:
        nodes = {
            f"{i},{j}": (6.0 * j, 4.0 * i) for i in range(storeys + 1) for j in range(bays + 1)
        }
    members, sections, loads = {}, {}, []
    variables: dict[str, Any] = {"H": rc.Normal(mean=30, cov=0.3), "V": rc.Normal(mean=85, cov=0.2)}

    def add(start: str, end: str, capacity: str, at: list[str]) -> None:
        I, A = vary(1e-4, 0.9), vary(5e-3, 0.9)
        members[f"{start}-{end}"] = Member(start, end, E=2e8, I=I, A=A, squash=np.inf)
        sections.update(
            {f"{start}-{end} at {n}": Section(f"{start}-{end}", n, capacity) for n in at}
        )

    for i in range(1, storeys + 1):
        above = storeys - i + 1
        loads.append(Load(f"{i},0", "H", x=vary(1)))
        for j in range(bays + 1):
            variables[f"C{i},{j}"] = rc.Normal(mean=vary(45 + 60 * above), cov=0.1)
            add(f"{i - 1},{j}", f"{i},{j}", f"C{i},{j}", [f"{i - 1},{j}", f"{i},{j}"])
        for j in range(bays):
            left, middle, right = f"{i},{j}", f"{i},{j}m", f"{i},{j + 1}"
            x, y = np.add(nodes[left], nodes[right]) / 2
            nodes[middle] = (x, y + vary(1) - 1)
            variables[f"B{i},{j}"] = rc.Normal(mean=vary(55 + 60 * above), cov=0.1)
            add(left, middle, f"B{i},{j}", [left, middle])
            add(middle, right, f"B{i},{j}", [right])
            loads.append(Load(middle, "V", y=-vary(1)))
    supports = {f"0,{j}": "fixed" if vary(1) < 1.2 else "pinned" for j in range(bays + 1)}
    frame = Frame(nodes=nodes, members=members, supports=supports, loads=loads, sections=sections)
    return frame, rc.Model(variables)


def storm(storeys: int, bays: int) -> tuple[Frame, rc.Model]:
    """The regular building, with Gumbel loads and lognormal capacities."""
    frame, model = building(storeys, bays)
    capacities = {k: rc.Lognormal(mean=x.mean, cov=0.1) for k, x in model.variables.items()}
    loads = {"H": rc.Gumbel(mean=44, cov=0.3), "V": rc.Gumbel(mean=45, cov=0.2)}
    return frame, rc.Model(capacities | loads)


def office(storeys: int, bays: int, wind: float = 35) -> tuple[Frame, rc.Model]:
    """The storm's frame as it is drawn: spread loads, and members that yield anywhere and squash.

    Each member has its own capacity, and a squash load whose correlation with that is 0.8.
    """
    nodes = {f"{i},{j}": (6.0 * j, 4.0 * i) for i in range(storeys + 1) for j in range(bays + 1)}
    variables: dict[str, Any] = {
        "H": rc.Gumbel(mean=wind, cov=0.3),
        "w": rc.Gumbel(mean=18, cov=0.2),
    }
    members, pairs, loads = {}, {}, list[Any]()

    def add(start: str, end: str, capacity: float) -> str:
        name = f"{start}-{end}"
        variables[M := f"M{name}"] = rc.Lognormal(mean=capacity, cov=0.1)
        variables[N := f"N{name}"] = rc.Lognormal(mean=8 * capacity, cov=0.1)
        members[name] = Member(start, end, E=2e8, I=2e-4, A=0.0128, capacity=M, squash=N)
        pairs[M, N] = 0.8
        return name

    for i in range(1, storeys + 1):
        above = storeys - i + 1
        loads.append(Load(f"{i},0", "H", x=1))
        for j in range(bays + 1):
            add(f"{i - 1},{j}", f"{i},{j}", 45 + 60 * above)
        for j in range(bays):
            loads.append(SpreadLoad(add(f"{i},{j}", f"{i},{j + 1}", 55 + 60 * above), "w", y=-1))
    supports = {f"0,{j}": "fixed" for j in range(bays + 1)}
    frame = Frame(nodes=nodes, members=members, supports=supports, loads=loads)
    return frame, rc.Model(variables, pairs)
