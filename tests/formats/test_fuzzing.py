"""A short form of `make fuzz`."""

import itertools

import pytest

from tests.support.fuzzing import READERS, exercise, mutations


@pytest.mark.parametrize("kind", READERS)
@pytest.mark.slow
def test_mutated_input_is_read_or_refused(kind):
    accepted = sum(exercise(kind, data) for data in itertools.islice(mutations(kind, 0), 2500))
    assert 100 < accepted < 2400
