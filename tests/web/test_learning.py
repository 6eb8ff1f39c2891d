"""The page for a student: choosing pivots and methods, and seeing where they lead."""

import re

from playwright.sync_api import expect

from tests.support.page import Mouse, cells, picture, points, solve


def test_a_chosen_pivot_is_taken_and_a_wrong_one_explained(page, hand):
    solve(page, "3 pivots")
    hand.toggle("#pivots [type=checkbox]")
    assert page.locator("td.pivot").count() == 0
    hand.pivot("tables enters, slack:wood leaves")
    expect(page.locator("#lesson")).to_contain_text("slack:showroom blocks tables first")
    picture(page, "wrong_pivot")
    hand.pivot("chairs enters, slack:labour leaves")
    expect(page.locator("#pivots")).to_contain_text("After 1 of 2 pivots")
    assert "".join(cells(page, "pivots")[-1]) == "Objective68/3"
    hand.pivot("slack:labour enters")
    expect(page.locator("#lesson")).to_contain_text("would not improve the objective")
    hand.pivot("tables enters")
    expect(page.locator("#story")).to_contain_text("No more pivots")
    expect(page.locator("#curl")).to_contain_text("pivots=")
    hand.press("Undo my choices")
    expect(page.locator("#pivots")).to_contain_text("After 0 of 3 pivots")


def test_the_controls_choose_the_phase_1_and_the_method(page, hand):
    solve(page, "Optimal", example="diet.lp")
    expect(page.locator("#pivots")).to_contain_text("artificial:energy")
    hand.pick("#phase1", "One artificial")
    hand.press("Solve")
    expect(page.locator("#pivots")).to_contain_text("artificial:*")
    hand.pick("#rule", "Partial pricing")
    hand.pick("#method", "Dual simplex")
    expect(page.locator("#phase1")).to_be_disabled()
    hand.press("Solve")
    expect(page.locator("#region")).to_contain_text("the dual simplex")
    expect(page.locator("#curl")).not_to_contain_text(re.compile("partial|phase1"))


def test_the_dual_simplex_walks_outside_the_region(page, hand):
    solve(page, "the minimum is 39/2", example="feed.txt")
    walk, corners = points(page, "#region .walk"), points(page, "#region .region")
    assert len(walk) > 2 and [each in corners for each in walk] == [*[False] * len(walk[1:]), True]
    hand.pivot("hay enters, slack:protein leaves")
    expect(page.locator("#lesson")).to_contain_text("grain has the least ratio, 4/3")
    hand.pivot("grain enters, slack:protein leaves")
    expect(page.locator("#pivots")).to_contain_text("After 1 of")
    assert points(page, "#region .walk")[1] != walk[1]


def test_the_duals_phase_1_is_drawn_at_the_models_own_corners(page):
    page.select_option("#method", "dual")
    solve(page, "Optimal")
    walk, corners = points(page, "#region .walk"), points(page, "#region .region")
    assert len(set(walk)) == 3 and set(walk) < set(corners)
    expect(page.locator("#pivots")).to_contain_text("These numbers are the stand-in's")
    solve(page, "Unbounded", model="max x + y\nx - y <= 1\nx + y >= 2")
    page.get_by_role("button", name="Next").click()
    expect(page.locator("#pivots")).to_contain_text("Some costs are shifted")


def test_a_variable_at_its_upper_bound_is_pointed_out(page):
    solve(page, "Optimal", model="max 2x + 3y\nx + y <= 5\n0 <= y <= 3")
    page.get_by_role("button", name="Next").click()
    expect(page.locator("#pivots")).to_contain_text("Nonbasic at an upper bound: y.")
    expect(page.locator("#pivots")).not_to_contain_text("shifted")
    Mouse(page).pivot("y enters")
    expect(page.locator("#lesson")).to_contain_text("y is at its upper bound")


def test_a_region_that_is_a_segment_shows(page):
    solve(page, "Optimal", model="max 3x + 2y\nx + y = 4\nx <= 3")
    assert page.locator("#region .region.flat").count() == 1


def test_a_requests_own_options_do_not_stop_choosing_or_comparing(page):
    problem = '"problem": {"objective": "-x - 2y", "constraints": ["x + y <= 4"]}'
    options = '"options": {"pivot_rule": "bland", "pivots": [{"entering": "x"}]}'
    solve(page, "2 pivots", model=f"{{{problem}, {options}}}")
    Mouse(page).pivot("y enters")
    expect(page.locator("#verdict")).to_contain_text("1 pivot ")
    page.click("#compare")
    expect(page.locator("#verdict")).to_contain_text("The shortest path")


def test_the_interior_path(page, hand):
    hand.pick("#method", "Interior point")
    solve(page, "the maximum is 172/5")
    walk, corners = points(page, "#region .walk"), points(page, "#region .region")
    assert len(set(walk) - set(corners)) >= 2 and walk[-1] in corners


def test_three_variables_make_a_solid_that_turns(page, hand):
    solve(page, "Optimal", example="joinery.txt")
    faces = page.locator("#region .face").evaluate_all("all => all.map(each => each.points.length)")
    corners = page.locator("#region .face").evaluate_all(
        "all => new Set(all.flatMap(each => each.getAttribute('points').split(' '))).size"
    )
    assert len(faces) == 7 and corners - sum(faces) / 2 + len(faces) == 2  # Euler's formula
    before = points(page, "#region .walk")
    hand.turn("#region svg")
    assert points(page, "#region .walk") != before
    hand.press("Next")
    expect(page.locator("#region")).to_contain_text("desks = 6, beds = 0, stools = 0")


def test_solids_that_are_open_or_empty(page):
    solve(page, "Unbounded", model="max x + y + z\nx - y <= 1\nz <= 2")
    assert page.locator("#region .ray").count() == 1 and page.locator("#region .cut").count()
    picture(page, "open_solid")
    solve(page, "Infeasible", model="max x + y + z\na: x + y + z <= 1\nb: x + y + z >= 2")
    assert page.locator("#region .blamed").count() == 2


def test_a_cycle_is_shown_and_a_guard_breaks_it(page, hand):
    solve(page, "Cycling: the same 6 pivots repeat for ever.", example="cycle.txt")
    assert page.locator("#cycle .dot").count() == 6
    assert (
        page.locator("#verdict .warnings").count() == 0
    )  # of analyses that the user never asked for
    picture(page, "cycle")
    for _ in range(6):
        hand.press("Next")
    expect(page.locator("#story")).to_contain_text("A cycle: this is the basis of 6 pivots ago")
    hand.pick("#guard", "Lexicographic")
    solve(page, "the minimum is \u22125/4")
    expect(page.locator("#cycle")).to_contain_text("breaks out of it")
