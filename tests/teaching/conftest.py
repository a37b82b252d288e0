from pathlib import Path

import pytest
from browser import PROJECTOR

from reserve1620.teaching.lab.page import lab


@pytest.fixture(scope="session")
def lab_file(tmp_path_factory):
    file = tmp_path_factory.mktemp("lab") / "lab.html"
    file.write_text(lab(), "utf-8")
    return file


@pytest.fixture(scope="session")
def tab(browser):
    """One tab for all the tests, since a new one costs more than most of them do."""
    page, faults = browser.new_page(), []
    page.on("console", lambda message: faults.append(message.text))
    page.on("pageerror", lambda error: faults.append(error))
    page.on("dialog", lambda dialog: faults.append(dialog))
    page.on("request", lambda asked: asked.url.startswith("file:") or faults.append(asked.url))
    return page, faults


@pytest.fixture
def page(tab):
    """The tab. A console message, a dialog or a request to any host fails the test."""
    page, faults = tab
    faults.clear()
    if page.viewport_size != PROJECTOR:
        page.set_viewport_size(PROJECTOR)
    page.emulate_media(media="null", color_scheme="light")
    yield page
    assert faults == []


FOLLOW_LINK = """async (address) => {
    document.activeElement.blur();
    for (const form of document.forms) form.reset();
    foldOnPhone();
    history.replaceState(null, "", "#elsewhere");
    const shown = new Promise((done) => (onhashchange = done));
    location.replace(`#${address}`);
    await shown;
    scrollTo(0, 0);
}"""


@pytest.fixture
def visit(page, lab_file):
    """Open the lab at an address. Loading is slow, so an open lab is used again unless `fresh`."""

    def go(address="", fresh=False):
        if fresh or not page.url.startswith(lab_file.as_uri()):
            page.goto("about:blank")
            page.goto(f"{lab_file.as_uri()}#{address}")
        else:
            page.evaluate(FOLLOW_LINK, address)
        return page

    return go


@pytest.fixture
def survey(visit):
    """What a JavaScript function finds at each of many addresses, which one page goes through.

    It is given `text`, which reads the text of a selector, or null if that is not to be seen.
    """

    def go(addresses, function):
        script = """async (addresses) => {
            const text = (selector) => {
                const found = document.querySelector(selector);
                return found?.checkVisibility() ? found.textContent : null;
            };
            const results = [];
            for (const [visit, address] of addresses.entries()) {
                const shown = new Promise((done) => (onhashchange = done));
                location.replace(`#${address}&visit=${visit}`);
                await shown;
                results.push((FUNCTION)(text));
            }
            return results;
        }"""
        return visit().evaluate(script.replace("FUNCTION", function), list(addresses))

    return go


@pytest.fixture
def explained(cli, page):
    """Open the page that `explain --html` writes."""

    def go(*arguments):
        assert cli("explain", *arguments, "--html", "page.html").status == 0
        page.goto(Path("page.html").resolve().as_uri())
        return page

    return go
