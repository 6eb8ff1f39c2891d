"""Work that the page must not lose: drafts, links, and a long solve."""

import json
import random
import re

from playwright.sync_api import expect

from tests.support.page import MARKUP, cells, picture, solve
from tests.support.server import lengthy, wait_for

FIRST = "max x; x <= 1;"


def upload(hand, problem):
    hand.open("big.json", json.dumps({"problem": problem}).encode())


def test_typed_work_outlasts_examples_reloads_and_other_work(page, hand):
    editor = page.locator("#model")
    hand.pick("#example", "Your own model")
    expect(editor).to_have_value("")
    solve(page, "There is no model yet")
    hand.write("#model", FIRST)
    hand.pick("#example", "Diet: needs a phase 1")
    expect(editor).to_have_value(re.compile("oats"))
    hand.pick("#method", "Dual simplex")
    hand.pick("#example", "Your own model")
    page.reload()
    expect(editor).to_have_value(FIRST)
    expect(page.locator("#method")).to_have_value("dual")
    hand.write("#model", FIRST + " y <= 2;")
    hand.pick("#example", FIRST)
    expect(editor).to_have_value(FIRST)


def test_two_tabs_do_not_overwrite_each_other(page):
    page.fill("#model", FIRST)
    other = page.context.new_page()
    other.goto(page.url)
    expect(other.locator("#model")).to_have_value(FIRST)
    for tab, remark in ((page, "# one"), (other, "# two")):
        tab.locator("#model").press("Control+End")
        tab.locator("#model").press_sequentially(remark)
    expect(other.locator("#earlier")).to_contain_text("# one")
    page.reload()
    expect(page.locator("#model")).to_have_value(f"{FIRST}# one")


def test_a_link_carries_the_model_its_options_and_pivots(page, hand):
    text = f"max x + 2y # {MARKUP} \u00e9\nx + y <= 4"
    page.select_option("#rule", "bland")
    solve(page, "2 pivots", model=text)
    hand.pivot("y enters")
    expect(page.locator("#verdict")).to_contain_text("1 pivot ")
    requests = []
    page.on("request", lambda request: requests.append(request.url))
    hand.press("Copy link")
    expect(page.locator("#link")).to_be_visible()
    link = page.input_value("#link")
    assert requests == []
    page.fill("#model", FIRST)
    page.goto("about:blank")
    page.goto(link)
    expect(page.locator("#pivots")).to_contain_text("After 1 of 1 pivot")
    assert (page.input_value("#model"), page.input_value("#rule")) == (text, "bland")
    expect(page.locator("#earlier")).to_contain_text(FIRST)
    assert (page.locator("img").count(), page.title()) == (0, "simplexd")


def test_a_link_that_is_cut_short_or_too_long_is_explained(page):
    page.click("#share")
    expect(page.locator("#link")).to_be_visible()
    page.goto(page.input_value("#link")[:-9])
    expect(page.locator("#notice")).to_contain_text("damaged or cut short")
    page.fill("#model", random.Random(0).randbytes(30_000).hex())
    page.click("#share")
    expect(page.locator("#notice")).to_contain_text("too large for a link")


def test_a_long_solve_survives_a_reload_and_can_be_cancelled(page, hand, server):
    page.set_viewport_size({"width": 375, "height": 700})
    upload(hand, lengthy()["problem"])
    hand.pick("#method", "Dual simplex")
    solve(page, "iterations, objective")
    expect(page.locator("#verdict progress")).to_be_in_viewport()
    (job,) = server.client.get("/v1/jobs?state=running").json()["jobs"]
    page.reload()
    expect(page.locator("#chart")).to_be_visible()
    expect(page.locator("#curl")).to_contain_text("@big.json")
    assert [each["id"] for each in server.client.get("/v1/jobs?state=running").json()["jobs"]] == [
        job["id"]
    ]
    picture(page, "progress")
    hand.press("Cancel")
    expect(page.locator("#verdict")).to_contain_text("Cancelled")
    wait_for(lambda: server.client.get("/v1/jobs?state=running").json()["jobs"] == [])


def test_a_large_model_uses_auto_and_its_result_can_be_questioned_after_a_reload(page, hand):
    names = [f"{'long' * 80}{k}" for k in range(1000)]
    rows = [{"name": "need", "terms": {names[0]: 1}, "lower": 3}]
    rows += [{"name": "have", "terms": {names[0]: 2}, "upper": 4}]
    upload(hand, {"objective": dict.fromkeys(names, 1), "constraints": rows})
    solve(page, "Infeasible")
    expect(page.locator("#curl")).not_to_contain_text(re.compile("pivot_rule|method|trace"))
    page.reload()
    hand.press("Apply and solve")
    expect(page.locator("#verdict")).to_contain_text("objective is 2")
    hand.press("Sweep")
    expect(page.locator("#sweep svg")).to_contain_text("change in cost of")
    assert cells(page, "sweep")[-1][:2] == ["10", "22"]
    with page.expect_download() as download:
        hand.press("Table (CSV)")
    assert len(download.value.path().read_text().splitlines()) == 1003
