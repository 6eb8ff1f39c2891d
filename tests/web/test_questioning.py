"""The page for an analyst: repairs, sweeps and downloads."""

import csv
import json
import re

import pytest
from playwright.sync_api import expect

import simplexd
from tests.support.doubtful import LONG_EDGE, ONE_SHORT
from tests.support.page import MARKUP, cells, picture, solve


def test_a_repair_is_made_in_the_users_own_text(page, hand):
    text = "max 4a + 4b # four\nwood: 4a <= 4\nbig: a >= 1.5\nb >= 4\nsand: 2b <= 4"
    solve(page, "Infeasible", model=text)
    assert cells(page, "repair") == [
        ["big", "lower", "1.5", "1", "\u22120.5"],
        ["c3", "lower", "4", "2", "\u22122"],
    ]
    picture(page, "repair")
    hand.press("Apply and solve")
    expect(page.locator("#verdict")).to_contain_text("the maximum is 12")
    expect(page.locator("#model")).to_have_value(text.replace("1.5", "1").replace(">= 4", ">= 2"))
    expect(page.locator("#earlier")).to_contain_text("max 4a + 4b")


@pytest.mark.parametrize(
    "text",
    [
        "min x\n3x = 3\n4x = 4\nx = 2 + 3\n8x <= 8",
        '{"problem": {"c": [1], "A_ub": [[-1]], "b_ub": [-5], "bounds": [[1, 1]]}}',
        '{"problem": {"objective": {"__proto__": 1}, "constraints": ["__proto__ * 2 = 2"],'
        ' "bounds": {"__proto__": [3, 3]}}}',
    ],
    ids=["sum", "matrix", "bound"],
)
def test_any_form_can_be_repaired(page, text):
    solve(page, "Infeasible", model=text)
    page.get_by_role("button", name="Apply and solve").click()
    expect(page.locator("#verdict")).to_contain_text("the minimum is 1.")


@pytest.mark.parametrize(
    ("text", "mended"),
    [
        ("max x\nx + y = 4\n2x + 2y = 12", "max x\nx + y = 6\n2x + 2y = 12"),
        ("max x\n2x + 2y <= 0\ny >= 1", "max x\n2x + 2y <= 0\ny >= 0"),
        tuple(
            f"$\\max \U0001d465$\n$2x \\le 2$, $\U0001d465 \\ge {side}$"
            for side in ("\\frac{9}{2}", "1")
        ),
        tuple(f"max x\nst\n a: 2 x <= 2\n b: x >= {side}\nend" for side in (2, 1)),
        tuple(f"max: x;\na: 2x <= 2;\nb: x >= {side};" for side in (2, 1)),
        tuple(f'{{"problem": {{"constraints": ["2x <= 2",  "x >= {side}"]}}}}' for side in (2, 1)),
        tuple("max x\n" + "x + y <= 2 # 2\n" * 50 + f"0.5x >= {side}" for side in (2, 1)),
    ],
    ids=["equation", "bound", "latex", "lp", "lp_solve", "json", "many alike"],
)
def test_a_repair_is_made_at_the_position_that_the_service_gives(page, text, mended):
    solve(page, "Infeasible", model=text)
    page.get_by_role("button", name="Apply and solve").click()
    expect(page.locator("#model")).to_have_value(mended)


def test_an_equation_whose_new_side_is_rounded_becomes_a_range(page):
    solve(page, "Infeasible", model="min x\na: 3x = 1\nb: x = 1")
    page.get_by_role("button", name="Apply and solve").click()
    expect(page.locator("#verdict")).to_contain_text("the minimum is 1/3")
    expect(page.locator("#model")).to_have_value(re.compile(r'"lower": 0\.3+\d*,\s+"upper": 1\b'))


def test_a_doubtful_verdict_is_not_announced_as_proved(page):
    request = json.dumps({"problem": LONG_EDGE, "options": ONE_SHORT})
    solve(page, "Not proved: the minimum may be 50.", model=request)
    expect(page.locator("#verdict")).to_contain_text("before the verdict was proved")


def test_the_model_is_shown_as_the_service_read_it(page):
    text = "min x + y + 12345678\nst\n x + 2 y >= -20\n x >= -5\n y >= 0\n"
    solve(page, "the minimum is 12345678", model=text + "end")
    expect(page.locator("#reading")).to_contain_text("It was read as an LP file.")
    expect(page.locator("#reading pre")).to_contain_text("c2: x \u2265 \u22125")
    solve(page, "the minimum is 12345673", model=text)
    expect(page.locator("#reading")).to_contain_text("It was read as typed algebra.")
    assert page.locator("#reading pre").text_content().splitlines() == [
        "Minimize x + y + 12345678",
        "Subject to",
        "  c1: x + 2 y \u2265 \u221220",
        "Bounds",
        "  x \u2265 \u22125",
        "  y \u2265 0",
    ]
    picture(page, "reading")


def test_a_sweep_of_a_cost_and_of_a_bound(page, hand):
    solve(page, "Optimal")
    hand.press("Sweep")
    expect(page.locator("#sweep svg")).to_contain_text("cost of tables")
    assert [row[0] for row in cells(page, "sweep")] == ["0", "1.333333", "8", "10"]
    assert cells(page, "sweep")[0][2] == "0"
    hand.pick("#sweep [name=kind]", "Bound of constraint")
    hand.pick("#sweep [name=name]", "labour")
    hand.write("#sweep [name=from]", "-10")
    hand.press("Sweep")
    expect(page.locator("#sweep")).to_contain_text("From \u221210 to 0 the model is infeasible")
    assert cells(page, "sweep")[2] == ["13", "32", "0.6"]


def test_downloads_keep_names_as_text(page, hand):
    names = ["=1+1", MARKUP]
    row = {"terms": dict.fromkeys(names, 1), "upper": 4}
    problem = {"name": "../evil", "objective": {names[0]: -2, names[1]: -1}, "constraints": [row]}
    solve(page, "Optimal", model=json.dumps({"problem": problem}))
    files = {}
    for words in ("Table (CSV)", "Result (JSON)", "Model (LP)", "Model (MPS)"):
        with page.expect_download() as download:
            hand.press(words)
        files[download.value.suggested_filename] = download.value.path().read_text()
    table = list(csv.DictReader(files["result.csv"].splitlines()))
    assert [line["name"] for line in table[:2]] == [f"'{name}" for name in names]
    assert json.loads(files["result.json"])["solution"] == {"=1+1": 4, MARKUP: 0}
    assert [simplexd.solve(files[f"model.{to}"]).objective for to in ("lp", "mps")] == [-8, -8]
