"""The page that starts the next term from an earlier one."""

from datetime import date

from proctor_local.domain.wording.style import DateStyle, Style
from tests.builders import proctor, term


def test_dates_are_written_in_the_style_of_the_earlier_term(visit):
    leaver = proctor("Ann", left_on=date(2087, 4, 20))
    office = visit(term([leaver], [], style=Style(DateStyle.ISO)))
    assert "2087-04-20" in office.words("next")
