"""Headless Chromium, and the page in it."""

import shutil

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.support.page import Keyboard, Mouse, picture

QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]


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

    page.on("console", lambda note: "Security Policy" in note.text and faults.append(note.text))
    page.on("pageerror", lambda error: faults.append(error.message))
    context.route("**/*", keep_local)
    yield open_at
    picture(page, request.node.name.removeprefix("test_"))
    context.close()
    assert faults == []


@pytest.fixture
def page(open_page, server):
    return open_page(server)


@pytest.fixture(params=[Mouse, Keyboard])
def hand(page, request):
    return request.param(page)
