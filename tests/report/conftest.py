import shutil

import pytest
from playwright.sync_api import sync_playwright


@pytest.fixture(scope="module")
def opened():
    """A tab of headless Chromium, and all that it complains of or tries to fetch."""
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
