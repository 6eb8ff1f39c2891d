"""Reading model text as the service does, and comparing what comes out."""

import json

import numpy as np
import pytest

from simplexd import SimplexdError
from simplexd.formats import request
from simplexd.formats.body.reader import read_body
from simplexd.model.limits import Limits

NUMBERS = ("cost", "lower", "upper", "row_lower", "row_upper", "coefficients", "offset", "sense")


def read_request(data, options, limits):
    return request.read_request(read_body(data, limits), options, limits)


def read(source, limits=None, **options):
    body = source.encode() if isinstance(source, str) else source
    return read_request(body, options, limits or Limits())[0]


def refusal(source, limits=None, **options):
    with pytest.raises(SimplexdError) as raised:
        read(source, limits, **options)
    return raised.value


def assert_same_numbers(first, second):
    for name in (*NUMBERS, "column_start", "row_index"):
        assert np.array_equal(getattr(first, name), getattr(second, name)), name


def problem_of(body):
    """The Problem of a JSON form, which may hold NumPy arrays."""
    return read_request(json.dumps({"problem": body}, default=list).encode(), {}, Limits())[0]
