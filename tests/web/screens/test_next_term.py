"""The page that starts the next term from an earlier one."""

from proctor_local.domain.wording.style import STYLE, DateStyle, Style
from tests.builders import term


def test_the_page_is_made_in_the_style_of_the_earlier_term(visit):
    """Its menu works out the term's problems, which other pages then show."""
    style = Style(DateStyle.ISO, currency="€")
    office = visit(term([], [], style=style))
    assert office.get("next").status_code == 200
    assert STYLE.get() == style
