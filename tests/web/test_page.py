"""The page in headless Chromium. SIMPLEXD_SCREENSHOTS names a folder for pictures of it."""

import gzip
import json
import os
import shutil
import subprocess
from pathlib import Path

import pytest
from playwright.sync_api import expect, sync_playwright

from simplexd.api.schema.examples import MPS
from tests.support.server import lengthy, wait_for

QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]
MARKUP = "<img src=x onerror=document.title='ran'>"


@pytest.fixture(scope="module")
def browser():
    program = shutil.which("chromium") or shutil.which("chromium-browser")
    if program is None:
        pytest.skip("Chromium is not installed (on Debian: apt-get install chromium)")
    with sync_playwright() as playwright:
        expect.set_options(timeout=30_000)
        yield playwright.chromium.launch(executable_path=program, args=["--disable-quic", *QUIET])


@pytest.fixture
def open_page(browser, request):
    """Every test also checks that no script failed, and that nothing came from elsewhere."""
    context = browser.new_context(viewport={"width": 1280, "height": 860})
    page = context.new_page()
    faults, origins = [], []

    def keep_local(route):
        if route.request.url.startswith(origins[0]):
            route.continue_()
        else:
            faults.append(route.request.url)
            route.abort()

    def open_at(server, path="/"):
        origins.append(server.url)
        page.goto(server.url + path)
        if path == "/":
            expect(page.locator("#curl")).to_contain_text("tables")
        return page

    page.on("pageerror", lambda error: faults.append(error.message))
    page.route("**/*", keep_local)
    yield open_at
    picture(page, request.node.name.removeprefix("test_"))
    context.close()
    assert faults == []


@pytest.fixture
def page(open_page, server):
    return open_page(server)


def picture(page, name):
    if folder := os.environ.get("SIMPLEXD_SCREENSHOTS"):
        page.screenshot(path=Path(folder, f"{name}.png"), full_page=True)


def solve(page, verdict, model=None, example=None):
    if example:
        with page.expect_response(f"**/{example}"):
            page.select_option("#example", example)
        expect(page.locator("#curl")).not_to_contain_text("showroom")
    if model:
        page.fill("#model", model)
    page.click("#solve")
    expect(page.locator("#verdict")).to_contain_text(verdict)


def cells(page, section):
    rows = page.locator(f"#{section} tbody tr").all()
    return [row.locator("th, td").all_text_contents() for row in rows]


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
    assert page.locator("#region .dot").count() == page.locator("#chart .dot").count() == 4
    corners = page.locator("#region .region").get_attribute("points").split()
    assert set(page.locator("#region .walk").get_attribute("points").split()) < set(corners)


def test_the_path_follows_bound_flips(page):
    solve(page, "the maximum is 1900", example="bakery.json")
    corners = page.locator("#region .region").get_attribute("points").split()
    walk = page.locator("#region .walk").get_attribute("points").split()
    assert len(set(walk)) == 3 and set(walk) < set(corners)


def test_two_phases(page):
    solve(page, "Optimal: the minimum", example="diet.lp")
    expect(page.locator("#story")).to_contain_text("Phase 1")
    assert page.locator("#region").count() == 0 and page.locator("#chart svg").count() == 2


def test_infeasible(page):
    solve(page, "Infeasible", example="overbooked.lp")
    assert [(row[0], row[2]) for row in cells(page, "conflict")] == [
        ("wood", "2 tables + chairs ≤ 11"),
        ("table_order", "tables ≥ 4"),
        ("chair_order", "chairs ≥ 5"),
    ]
    assert page.locator("#region .blamed").count() == 3


def test_unbounded(page):
    solve(page, "Unbounded", example="open-ended.lp")
    expect(page.locator("#variables thead")).to_contain_text("Ray")
    assert page.locator("#region .ray").count() == 1


def test_malformed(page):
    solve(page, "decimal comma", model="Minimize\n x\nSubject To\n x >= 1,5\nEnd")
    page.get_by_role("button", name="Go to line 4").click()
    assert (
        page.evaluate("model.value.slice(model.selectionStart, model.selectionEnd)") == " x >= 1,5"
    )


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
    assert (page.locator("img").count(), page.title()) == (0, "simplexd")


def test_comparing_the_rules(page):
    page.select_option("#example", "cube.lp")
    expect(page.locator("#curl")).to_contain_text("625")
    page.click("#compare")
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
    solve(page, "Optimal")
    expect(page.locator("#verdict")).to_be_in_viewport()
    assert page.evaluate("document.documentElement.scrollWidth") <= 360


def test_a_dropped_or_packed_file(page):
    packed = {
        "name": "m.mps.gz",
        "mimeType": "application/gzip",
        "buffer": gzip.compress(MPS.encode()),
    }
    page.set_input_files("#file", packed)
    expect(page.locator("#curl")).to_contain_text("@m.mps.gz")
    solve(page, "the minimum is 64")
    dropped = page.evaluate_handle(
        "text => { const t = new DataTransfer(); t.items.add(new File([text], 'm.lp')); return t }",
        "min 3 x\nst\n x >= 2\nend",
    )
    page.dispatch_event("#model", "drop", {"dataTransfer": dropped})
    expect(page.locator("#model")).to_have_value("min 3 x\nst\n x >= 2\nend")
    solve(page, "the minimum is 6.")


def test_a_long_solve_shows_progress_and_can_be_cancelled(page, server):
    model = json.dumps({"problem": lengthy()["problem"]}).encode()
    page.set_input_files("#file", {"name": "big.json", "mimeType": "text/plain", "buffer": model})
    expect(page.locator("#curl")).to_contain_text("@big.json")
    page.select_option("#rule", "auto")
    solve(page, "pivots, objective")
    expect(page.locator("#chart")).to_be_visible()
    picture(page, "progress")
    page.click("#cancel")
    expect(page.locator("#verdict")).to_contain_text("Cancelled")
    wait_for(lambda: server.client.get("/v1/jobs?state=running").json()["jobs"] == [])


def test_an_api_key_and_the_offered_curl(open_page, start_server):
    page = open_page(start_server("--workers", "1", "--api-keys", "sesame"))
    solve(page, "needs a valid API key")
    page.fill("#key", "sesame")
    solve(page, "Optimal", model="max x\nst\n it's$HOME: x <= 2\n MODEL: x >= 0\nend")
    page.click("summary")
    command = page.locator("#curl").text_content()
    environment = os.environ | {"SIMPLEXD_API_KEY": "sesame", "no_proxy": "127.0.0.1"}
    reply = subprocess.run(["sh", "-c", command], env=environment, capture_output=True, check=True)
    assert "sesame" not in command
    assert json.loads(reply.stdout)["duals"] == {"it's$HOME": 1, "MODEL": 0}


def test_the_api_docs_need_no_internet(open_page, server):
    expect(open_page(server, "/docs").get_by_text("/v1/convert").first).to_be_visible()
