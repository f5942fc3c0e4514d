"""The records behind "From data to distributions" are as their sources give them."""

from pathlib import Path

import numpy as np
import pytest

DATA = Path(__file__).parents[2] / "book" / "methods" / "data"


@pytest.mark.parametrize(
    ("name", "count", "total"),
    [
        ("washington-wind", 33, 1624),  # Dataplot's WASHDC.DAT
        ("glass-strength", 31, 955.154),  # Dataplot's FULLER2.DAT
        ("port-pirie-sea-level", 65, 258.74),  # OpenTURNS's portpirie.csv
    ],
)
def test_a_record_has_its_sources_length_and_sum(name: str, count: int, total: float) -> None:
    values = np.loadtxt(DATA / f"{name}.csv", delimiter=",", skiprows=1, ndmin=2)[:, -1]
    assert len(values) == count
    assert values.sum() == pytest.approx(total, abs=1e-6)
