"""The manual's links resolve, and its reference is current."""

import re
import runpy

import pytest
from project import ROOT

from nfcce import __version__

PAGES = sorted(path for folder in (".", "config", "docs") for path in (ROOT / folder).glob("*.md"))
CODE = (".ci", "benchmarks", "config", "envs", "profiles", "scripts", "src", "tests", "workflow")
TEXT = ("", ".py", ".smk", ".yaml", ".js", ".jinja", ".rst")


def prose(page):
    return re.sub(r"```.*?```", "", page.read_text(encoding="utf-8"), flags=re.S)


def anchors(page):
    """The headings' anchors, as GitHub makes them."""
    headings = re.findall(r"^#+ (.+)", prose(page), re.M)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def resolves(link, source):
    path, _, anchor = link.partition("#")
    target = source.parent / path if path else source
    return target.exists() and (not anchor or anchor in anchors(target))


@pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))
def test_every_relative_link_and_anchor_resolves(page):
    links = re.findall(r"\]\((?!https?:)([^)\s]+)\)", prose(page))
    assert [link for link in links if not resolves(link, page)] == []


def test_every_page_that_the_code_names_exists():
    files = (x for folder in CODE for x in (ROOT / folder).rglob("*") if x.suffix in TEXT)
    for file in filter(lambda x: x.is_file(), files):
        for link in re.findall(r"\bdocs/[\w-]+\.md(?:#[\w-]+)?", file.read_text(errors="ignore")):
            assert resolves(link, ROOT / "README.md"), f"{file} names {link}"


def test_the_readme_leads_to_every_page():
    readme = prose(ROOT / "README.md")
    assert [x.name for x in (ROOT / "docs").glob("*.md") if f"(docs/{x.name})" not in readme] == []


def test_the_reference_is_current():
    script = runpy.run_path(str(ROOT / "docs/make_reference.py"))
    is_current = script["PAGE"].read_text(encoding="utf-8") == script["reference"]()
    assert is_current, "The help or a docstring has changed. Run: python docs/make_reference.py"


def test_the_citation_has_this_version():
    assert f"\nversion: {__version__}\n" in (ROOT / "CITATION.cff").read_text(encoding="utf-8")
