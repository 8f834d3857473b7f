"""A stored number becomes the text that its format means."""

import pytest

from proctor_local.files.opening.formats import number_text


@pytest.mark.parametrize(
    ("value", "number_format", "text"),
    [
        (46489, "[$-F800]dddd\\,\\ mmmm\\ dd", "2027-04-12"),
        (46489.375, "d/m/yy h:mm;@", "2027-04-12 09:00"),
        (46489.58333333333, "h:mm AM/PM", "2027-04-12 14:00"),
        (0.5625, "hh:mm:ss.00", "13:30"),
        (1.125, "[h]:mm", "27:00"),
        (1e300, "yyyy", "1e+300"),
        (3, '0 "days"', "3"),
        (3, "General\\ \\h", "3"),
        (17.2, "[$€-407] #,##0.00;[Red]-0", "17.2"),
        (17.2, "0.00 kr.", "17.2"),
        (17.2, "CHF 0.00", "17.2"),
        (1.125, "0.00", "1.125"),
        (0.333, "0%", "33.3%"),
        (930, '00":"00', "09:30"),
        (2.5, "000", "2.5"),
        (1200, "#,##0", "1200"),
        (1200, "0.00E+00", "1200"),
    ],
)
def test_number_text(value, number_format, text):
    assert number_text(float(value), number_format) == text
