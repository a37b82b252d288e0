"""Say what the reading of a scan left out, and where it found ink that is not type."""

from collections import defaultdict
from collections.abc import Iterator

from reserve1620.comparison.scans import tesseract
from reserve1620.comparison.scans.words import Page
from reserve1620.errors import numbered

_ROWS_QUOTED = 3
"""If a page has more marked rows, one warning names them all."""
_MARKED = "there is ink that the type does not explain, such as a pen's"


def remarks_on(pages: list[Page], name: str) -> Iterator[str]:
    """The notes and warnings for these pages of the file that is called `name`."""
    numbers = defaultdict[tuple[str, str], list[int]](list)
    for page in pages:
        for remark in _left_out(page):
            numbers[remark].append(page.number)
    for (kind, text), on_pages in numbers.items():
        yield f"{kind}{name}: on {numbered('page', on_pages)}, {text}"
    for page in pages:
        start = f"warning: {name}: on page {page.number}"
        if len(page.marked) > _ROWS_QUOTED:
            yield f"{start}, {numbered('line', page.marked)}, {_MARKED}"
        else:
            yield from (
                f"{start}, line {n}, {_MARKED}: {page.lines[n - 1].text}" for n in page.marked
            )


def _left_out(page: Page) -> Iterator[tuple[str, str]]:
    """Each remark on the page, after the word that makes it a warning, if it is one."""
    if page.hindrance is None:
        yield "", "the text is typeset, so it is taken as it is and no picture is read"
    elif page.hindrance and page.is_pdf_text:
        cure = "" if tesseract.is_installed() else "; to have the picture read, install tesseract"
        yield "warning: ", f"the PDF's hidden text was compared, and not its picture{cure}"
    elif page.hindrance:
        yield "warning: ", f"there was no second reading, since {page.hindrance}"
    if page.rare_digits:
        rare = numbered("digit", map(int, page.rare_digits))
        yield "", f"the {rare} {'are' if page.rare_digits[1:] else 'is'} too rare to be learnt"
    if page.paper and page.paper.palest:
        yield "warning: ", f"ink paler than {page.paper.palest:.0%} of black was taken for paper"
