"""Shared fixtures, among them the small book on which to try the tools."""

import gc

import pytest

import relcore as rc
from tests.small_book import replace, write_book


def pytest_collection_finish():
    gc.freeze()  # what is loaded by now stays, and pytest need not sweep it five times at the end


@pytest.fixture
def small_book(tmp_path):
    return write_book(tmp_path / "small")


@pytest.fixture
def edit():
    return replace


@pytest.fixture
def found_by():
    """What a method returns or, if it refuses, what it had found."""

    def call(method, *arguments, **options):
        try:
            return method(*arguments, **options)
        except rc.ConvergenceError as refusal:
            return refusal.result

    return call
