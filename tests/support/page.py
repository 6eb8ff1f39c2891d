"""Working the page as a person does. SIMPLEXD_SCREENSHOTS names a folder for pictures of it."""

import os
import re
from pathlib import Path

from playwright.sync_api import expect

MARKUP = "<img src=x onerror=document.title='ran'>"


class Mouse:
    def __init__(self, page):
        self.page = page

    def press(self, name):
        self.page.get_by_role("button", name=name, exact=True).last.click()

    def toggle(self, selector):
        self.page.click(selector)

    def pick(self, selector, label):
        self.page.select_option(selector, label=label)

    def write(self, selector, text):
        self.page.fill(selector, text)

    def pivot(self, name):
        self.page.get_by_role("button", name=re.compile(f"(^|: ){name}$")).click()

    def open(self, name, content):
        with self.page.expect_file_chooser() as chooser:
            self.press("Open file\u2026")
        chooser.value.set_files({"name": name, "mimeType": "text/plain", "buffer": content})
        expect(self.page.locator("#curl")).to_contain_text(f"@{name}")

    def turn(self, selector):
        self.page.hover(selector)
        self.page.mouse.down()
        self.page.hover(selector, position={"x": 60, "y": 60})
        self.page.mouse.up()


class Keyboard(Mouse):
    """Reaches everything with Tab and the arrow keys."""

    def reach(self, target):
        self._repeat("Tab", target.element_handle(), "each => each === document.activeElement")

    def _repeat(self, key, handle, condition, argument=None):
        for _ in range(60):
            if handle.evaluate(condition, argument):
                return
            self.page.keyboard.press(key)
        raise AssertionError(f"{key} does not lead there")

    def press(self, name):
        self.reach(self.page.get_by_role("button", name=name, exact=True).last)
        self.page.keyboard.press("Enter")

    def toggle(self, selector):
        self.reach(self.page.locator(selector))
        self.page.keyboard.press("Space")

    def pick(self, selector, label):
        self.reach(self.page.locator(selector))
        self.page.keyboard.type(label)

    def write(self, selector, text):
        self.reach(self.page.locator(selector))
        self.page.keyboard.press("Control+A")
        self.page.keyboard.type(text)

    def pivot(self, name):
        target = self.page.get_by_role("button", name=re.compile(f"(^|: ){name}$"))
        self.reach(self.page.locator(".tableau [tabindex='0']"))
        place = "each => [each.closest('tr').rowIndex, each.closest('td, th').cellIndex]"
        here, there = self.page.locator(":focus").evaluate(place), target.evaluate(place)
        for start, end, keys in zip(here, there, (("Up", "Down"), ("Left", "Right")), strict=True):
            for _ in range(abs(end - start)):
                self.page.keyboard.press(f"Arrow{keys[end > start]}")
        self.page.keyboard.press("Enter")

    def turn(self, selector):
        self.reach(self.page.locator(selector))
        self.page.keyboard.press("ArrowLeft")


def points(page, selector):
    return page.locator(selector).first.get_attribute("points").split()


def picture(page, name):
    if folder := os.environ.get("SIMPLEXD_SCREENSHOTS"):
        page.screenshot(path=Path(folder, f"{name}.png"), full_page=True)


def solve(page, verdict, model=None, example=None):
    if example:
        with page.expect_response(f"**/{example}"):
            page.select_option("#example", example)
        expect(page.locator("#model")).not_to_have_value(re.compile("showroom"))
    if model:
        page.fill("#model", model)
    page.click("#solve")
    expect(page.locator("#verdict")).to_contain_text(verdict)


def cells(page, section):
    rows = page.locator(f"#{section} tbody tr").all()
    return [row.locator("th, td").all_text_contents() for row in rows]
