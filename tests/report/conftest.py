import shutil

import pytest
from playwright.sync_api import sync_playwright


@pytest.fixture(scope="module")
def browser_tab():
    """A tab of headless Chromium, and a list of all that it complains of or tries to fetch."""
    chromium = next(filter(None, map(shutil.which, ("chromium", "chromium-browser"))), None)
    if not chromium:
        pytest.skip("needs chromium on PATH")
    with sync_playwright() as playwright:
        browser, problems = playwright.chromium.launch(executable_path=chromium), []
        page = browser.new_page(offline=True, permissions=["clipboard-read", "clipboard-write"])
        page.on("pageerror", lambda error: problems.append(error))
        page.on("console", lambda message: problems.append(message.text))
        page.on("request", lambda sent: sent.is_navigation_request() or problems.append(sent.url))
        page.set_default_timeout(15_000)
        yield page, problems


@pytest.fixture
def open_report(browser_tab):
    """A function that opens a folder's report.html at an address, such as "modules".

    No test may raise an error in the page, run an injected script or fetch anything.
    """
    page, problems = browser_tab
    problems.clear()

    def open_at(folder, address=""):
        page.goto("about:blank")
        page.set_viewport_size({"width": 1280, "height": 720})
        page.goto(f"{(folder / 'report.html').as_uri()}#{address}")
        return page

    yield open_at
    assert (problems, page.evaluate("window.broken")) == ([], None)
    assert page.locator("b, img[src=x]").count() == 0
