"""Summing samples a block at a time."""

import pytest

from relcore.sampling.blocks import running_sums


@pytest.mark.parametrize("block", [1, 7, 100, 1000])
def test_running_sums_do_not_depend_on_the_block(block):
    numbers = iter(range(1, 251))
    N, sums = running_sums(lambda size: [next(numbers) for _ in range(size)], 250, block, "")
    assert (N[0], N[-1]) == (10, 250)
    assert list(sums) == list(N * (N + 1) // 2)
