"""The page's verdicts, errors and layout."""

import gzip
import json
import os
import subprocess

import pytest
from playwright.sync_api import expect

from simplexd.api.schema.examples import MPS
from tests.support.page import MARKUP, cells, points, solve


def test_optimal(page):
    solve(page, "Optimal: the maximum is 172/5 = 34.4.")
    expect(page.locator("#verdict")).to_contain_text("No other point is optimal")
    expect(page.locator("#verdict")).to_contain_text("Proved in exact arithmetic")
    assert cells(page, "variables")[0] == ["tables", "3.2", "0", "basic", "1.333333 to 8"]
    assert cells(page, "constraints")[0][:4] == ["wood", "11", "2.2", "at upper"]
    page.get_by_role("button", name="Next").click()
    page.get_by_role("button", name="Next").click()
    expect(page.locator("#story")).to_contain_text("slack:showroom enters and slack:labour leaves")
    expect(page.locator("td.pivot")).to_have_text("5")
    assert cells(page, "pivots")[1][-1] == "4/5"
    assert "".join(cells(page, "pivots")[-1]) == "Objective32"
    assert page.locator("#region .dot").count() == page.locator("#chart .dot").count() == 4
    assert set(points(page, "#region .walk")) < set(points(page, "#region .region"))


def test_the_path_follows_bound_flips(page):
    solve(page, "the maximum is 1900", example="bakery.json")
    corners, walk = points(page, "#region .region"), points(page, "#region .walk")
    assert len(set(walk)) == 3 and set(walk) < set(corners)


def test_two_phases(page):
    solve(page, "Optimal: the minimum", example="diet.lp")
    expect(page.locator("#story")).to_contain_text("Phase 1")
    assert page.locator("#chart svg").count() == 2


def test_infeasible(page):
    solve(page, "Infeasible", example="overbooked.lp")
    assert cells(page, "conflict") == [
        ["wood", "2 tables + chairs ≤ 11", "needs 13, has 11"],
        ["table_order", "tables ≥ 4", "needs 3, has 4"],
        ["chair_order", "chairs ≥ 5", "needs 3, has 5"],
    ]
    expect(page.locator("#conflict")).to_contain_text("the model may have others")
    assert page.locator("#region .blamed").count() == 3


def test_unbounded(page):
    solve(page, "Unbounded", example="open-ended.lp")
    expect(page.locator("#variables thead")).to_contain_text("Ray")
    assert page.locator("#region .ray").count() == 1


@pytest.mark.parametrize(
    ("text", "number"),
    [
        ("Minimize\n x\nSubject To\n x >= 1,5\nEnd", 4),
        ("max x\n x >= 0\n x <= 4 hours\nend", 3),
        (
            '{"problem": {"constraints": [\n "x < 1",\n {"terms": {"x": 1},\n  "upper": "much"}]}}',
            4,
        ),
        ('{"problem": {\n "c": [1,\n 2,, 3]}}', 3),
    ],
    ids=["lp", "algebra", "field", "json"],
)
def test_an_error_points_at_its_line(page, text, number):
    line = text.split("\n")[number - 1]
    solve(page, line.strip(), model=text)
    expect(page.locator("#gutter mark")).to_have_text(str(number))
    page.get_by_role("button", name=f"Go to line {number}").click()
    assert page.evaluate("model.value.slice(model.selectionStart, model.selectionEnd)") == line


def test_an_error_leads_to_the_help_whose_snippets_make_a_model(page, hand):
    solve(page, "not 'y'", model="max x\nx y <= 1")
    hand.press("Go to line 2")
    expect(page.locator("#model")).to_be_focused()
    hand.press("How to write a model")
    expect(page.locator("#help dl")).to_be_visible()
    objective, _, *rest = page.locator("#help code").all_text_contents()
    solve(page, "Optimal", model="\n".join([objective, *(each for each in rest if "=" in each)]))


def test_an_edit_takes_the_old_verdict_away(page):
    solve(page, "Optimal")
    page.locator("#model").press_sequentially(" ")
    expect(page.locator("#verdict")).to_contain_text("The model has changed")
    assert page.locator("#details > *").count() == 0


def test_a_sign_condition_is_no_row_of_the_tableau(page):
    rows = "x1 <= 4\n2 x2 <= 12\n3 x1 + 2 x2 <= 18\nx1 >= 0\nx2 >= 0"
    solve(page, "the maximum is 36", model=f"max 3 x1 + 5 x2\nst\n{rows}")
    assert [row[0] for row in cells(page, "constraints")] == ["c1", "c2", "c3"]


def test_a_charts_labels_stay_inside_it(page):
    solve(page, "Optimal", model="min -1e10 x - 1e10 y\nx <= 1.23456\ny <= 1e-3")
    boxes = page.locator("#chart text").evaluate_all("all => all.map(each => each.getBBox().x)")
    assert min(boxes) >= 0 and "\u22121e+10" in page.locator("#chart text").all_text_contents()


@pytest.mark.parametrize(
    ("lower", "verdict"), [(1, "Optimal"), (9, "Infeasible"), ("x", "Invalid")]
)
def test_names_that_are_html_stay_text(page, lower, verdict):
    terms = {MARKUP: 1, "__proto__": 1}
    row = {
        "name": f"</td>{MARKUP}",
        "terms": terms | {MARKUP: 1 if lower != "x" else "x"},
        "upper": 5,
    }
    problem = {"sense": "max", "objective": terms, "constraints": [row]}
    bounds = {MARKUP: [lower if lower != "x" else 0, None]}
    solve(page, verdict, model=json.dumps({"problem": problem | {"bounds": bounds}}))
    expect(page.locator("#output")).to_contain_text(MARKUP)
    page.reload()
    page.fill("#model", MARKUP)
    page.fill("#model", "max x")
    expect(page.locator("#earlier")).to_contain_text("<img src=x")
    assert (page.locator("img").count(), page.title()) == (0, "simplexd")


def test_comparing_the_rules(page, hand):
    hand.pick("#example", "Klee\u2013Minty cube: rules differ")
    expect(page.locator("#curl")).to_contain_text("625")
    hand.press("Compare rules")
    expect(page.locator("#verdict")).to_contain_text("shortest path takes 1 pivot.")
    assert cells(page, "comparison")[0][:2] == ["Dantzig", "15"]
    assert len(cells(page, "comparison")) == 8


def test_the_keyboard_alone_solves_and_steps(page):
    def tab_to(selector):
        for _ in range(20):
            page.keyboard.press("Tab")
            if page.evaluate("selector => document.activeElement.matches(selector)", selector):
                return
        pytest.fail(f"{selector} cannot be reached")

    tab_to("#model")
    page.keyboard.press("Control+A")
    page.keyboard.type("max x + y\nst\n a: 3 x <= 1\n b: y <= 2\nend")
    page.keyboard.press("Control+Enter")
    expect(page.locator("#verdict")).to_contain_text("7/3")
    tab_to("input[type=range]")
    page.keyboard.press("ArrowRight")
    expect(page.locator("#pivots")).to_contain_text("After 1 of 2 pivots")
    assert cells(page, "pivots")[0][:4] == ["x", "1", "0", "1/3"]


def test_phone_width(page):
    page.set_viewport_size({"width": 360, "height": 740})
    solve(page, "Optimal", example="diet.lp")
    expect(page.locator("#verdict")).to_be_in_viewport()
    assert page.evaluate("document.documentElement.scrollWidth") <= 360
    page.locator("#story").scroll_into_view_if_needed()
    for name in ("Value", "Ratio"):
        box = page.locator("#pivots").get_by_role("columnheader", name=name).bounding_box()
        assert box["x"] + box["width"] <= 360


def test_a_dropped_or_packed_file(page, hand):
    hand.open("m.mps.gz", gzip.compress(MPS.encode()))
    solve(page, "the minimum is 64")
    dropped = page.evaluate_handle(
        "text => { const t = new DataTransfer(); t.items.add(new File([text], 'm.lp')); return t }",
        "min 3 x\nst\n x >= 2\nend",
    )
    page.dispatch_event("#model", "drop", {"dataTransfer": dropped})
    expect(page.locator("#model")).to_have_value("min 3 x\nst\n x >= 2\nend")
    solve(page, "the minimum is 6.")


def test_an_api_key_and_the_offered_curl(open_page, start_server):
    page = open_page(start_server("--workers", "1", "--api-keys", "sesame"))
    solve(page, "needs a valid API key")
    page.fill("#key", "sesame")
    solve(page, "Optimal", model="max x\nst\n it's$HOME: x <= 2\n MODEL: x >= 0\nend")
    page.click("#curl-box summary")
    command = page.locator("#curl").text_content()
    environment = os.environ | {"SIMPLEXD_API_KEY": "sesame", "no_proxy": "127.0.0.1"}
    reply = subprocess.run(["sh", "-c", command], env=environment, capture_output=True, check=True)
    assert "sesame" not in command
    assert json.loads(reply.stdout)["duals"] == {"it's$HOME": 1, "MODEL": 0}


def test_the_api_docs_need_no_internet(open_page, server):
    expect(open_page(server, "/docs").get_by_text("/v1/convert").first).to_be_visible()
