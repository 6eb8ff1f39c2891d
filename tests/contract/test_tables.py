"""Results as CSV."""

import csv
import io

import pytest

from tests.support.models import BAKERY
from tests.support.server import endless

CSV = {"Accept": "text/csv"}


def rows_of(reply):
    assert reply.headers["content-type"].startswith("text/csv")
    return list(csv.DictReader(io.StringIO(reply.content.decode("utf-8-sig"), newline="")))


def test_a_solve_and_an_ended_job_give_one_table(server):
    request = {"problem": BAKERY, "options": {"ranging": True}}
    reply = server.client.post("/v1/solve", json=request, headers=CSV)
    assert [list(row.values()) for row in rows_of(reply)] == [
        ["variable", "bread", "100.0", "0.0", "", "basic", "0.0", "6.0", "optimal"],
        ["variable", "cake", "300.0", "5.0", "", "upper", "1.0", "inf", "optimal"],
        ["constraint", "oven", "400.0", "", "1.0", "upper", "300.0", "500.0", "optimal"],
    ]
    assert reply.headers["x-simplexd-objective"] == "1900.0"
    job = server.client.get(f"/v1/jobs/{server.submit(request)}?wait=30", headers=CSV)
    assert job.content == reply.content
    unended = f"/v1/jobs/{server.submit(endless())}"
    assert server.client.get(unended, headers=CSV).json()["state"] in ("queued", "running")
    server.client.delete(unended)


def test_names_stay_text_in_a_spreadsheet(client):
    risky = ["=1+1", "+a", "-a", "@a", "\t=a", "007", "1e5", "TRUE", "Mar1", "'a"]
    plain = ['a,"b"\n=c', "größe", "market", "_a"] + [f"x{k}" for k in range(2000)]
    problem = {"objective": dict.fromkeys(risky + plain, 1)}
    rows = rows_of(client.post("/v1/solve", json={"problem": problem}, headers=CSV))
    assert [row["name"] for row in rows] == [f"'{name}" for name in risky] + plain


def test_a_table_without_an_optimum_says_so(client):
    problem = {"c": [1], "A_ub": [[1]], "b_ub": [-1]}
    rows = rows_of(client.post("/v1/solve", json={"problem": problem}, headers=CSV))
    assert [(row["name"], row["value"], row["status"]) for row in rows] == [
        ("x1", "", "infeasible"),
        ("c1", "", "infeasible"),
    ]


@pytest.mark.parametrize(
    ("accept", "kind"),
    [
        ("text/csv, */*", "text/csv"),
        ("application/json;q=0.5, Text/CSV", "text/csv"),
        ("application/json, text/csv", "application/json"),
        ("text/csv;q=0", "application/json"),
        ("text/csv;q=x", "application/json"),
    ],
)
def test_the_accept_header_decides(client, accept, kind):
    reply = client.post("/v1/solve", json={"problem": BAKERY}, headers={"Accept": accept})
    assert reply.headers["content-type"].startswith(kind)
