"""A body is the same however it arrives, and its long array can be read a slice at a time."""

import dataclasses
import gzip
import json

import pytest

import simplexd
from simplexd.analysis.conversion import convert
from simplexd.formats.body.reader import Body, BodyReader, read_body
from simplexd.formats.request import read_options, read_request
from simplexd.formats.snapshot import Snapshot, read_snapshot, write_snapshot
from simplexd.model.limits import Limits
from tests.support.models import hard_problem, random_problem
from tests.support.reading import assert_same_numbers, read, refusal

PROBLEM = hard_problem(600)
PROBLEM = dataclasses.replace(
    PROBLEM, variable_names=[f'\u00e9"],{j}' for j in range(PROBLEM.columns)]
)
TEXT = convert(PROBLEM, "json", "original").decode()


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-32-be", "cp1252"])
@pytest.mark.parametrize("pack", [bytes, gzip.compress])
def test_pieces_and_slices_give_the_same_problem(encoding, pack):
    data, reader = pack(TEXT.encode(encoding)), BodyReader(Limits())
    for start in range(0, len(data), 1001):
        reader.take(data[start : start + 1001])
    body = reader.finish(b"")
    assert body == read_body(data, Limits())
    assert body.data == TEXT.encode() and len(body.cuts) > 4
    for each in (body, Body(body.data)):
        problem = read_request(each, {}, Limits())[0]
        assert_same_numbers(problem, PROBLEM)
        assert problem.variable_names == PROBLEM.variable_names


@pytest.mark.parametrize(
    "damage",
    [
        lambda row: row.replace('"equal"', '"equals"'),
        lambda row: row.replace('"terms":{', '"terms":{"x":NaN,'),
        lambda row: row.replace('"terms":{', '"terms":{"x":1,"x":2,'),
        lambda row: row.replace('"terms":{', '"terms":{"new":1,'),
        lambda row: row.replace('"terms":', '"terms"\n'),
        lambda row: row.replace('"c500"', '"c1"'),
        lambda row: "," + row,
        lambda row: "]" + row,
    ],
)
def test_a_fault_in_a_late_slice_is_reported_as_in_the_whole(damage):
    start = TEXT.index('{"name":"c500"')
    end = TEXT.index('{"name":"c501"')
    text = TEXT[:start] + damage(TEXT[start:end]) + TEXT[end:]
    with pytest.raises(simplexd.SimplexdError) as whole:
        read_request(Body(text.encode()), {}, Limits())
    assert refusal(text).to_dict() == whole.value.to_dict()


def test_a_last_comma_is_refused_even_where_it_makes_a_cut():
    row = json.dumps({"terms": {"x" * 70_000: 1}, "upper": 1})
    assert read(f'{{"problem": {{"constraints": [{row}]}}}}').rows == 1
    assert "comma" in refusal(f'{{"problem": {{"constraints": [{row},]}}}}').detail


def test_a_batch_is_cut_between_every_two_requests():
    requests = [{"problem": {"constraints": [{"terms": {",]": 1}}] * 2}}, 5, [[], {}]]
    body = read_body(json.dumps({"requests": requests}).encode(), Limits(), is_batch=True)
    assert [json.loads(body.slice(n)) for n in range(len(body.cuts) - 1)] == requests
    assert json.loads(body.outline()) == {"requests": []}


def test_a_snapshot_gives_the_request_back():
    options = read_options(
        {"tableau": True, "time_limit": 3, "basis": {"variables": {"x": "basic"}}}
    )
    for problem in (read(TEXT.encode("cp1252")), *map(random_problem, range(30))):
        again, options_again, *_ = read_snapshot(write_snapshot(Snapshot(problem, options)))
        assert_same_numbers(problem, again)
        assert (again.variable_names, again.warnings) == (problem.variable_names, problem.warnings)
        assert options_again == options
