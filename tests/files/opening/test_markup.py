"""Web pages and XML are read as tables, within the limits."""

import pytest

from tests.builders import at
from tests.files.samples import exam_reading


@pytest.mark.parametrize(
    "text",
    [
        "<table><tr><td colspan=3>Exams<tr><th>Date<th>Time<th>Room<tr><td rowspan=2>2087-04-14"
        "<td>9:00-12:00<td>A&amp;B Hall<tr><td>14:00-16:00<td>C</table>",
        '<?xml version="1.0"?><Workbook xmlns="urn:schemas-microsoft-com:office:spreadsheet" '
        'xmlns:ss="urn:schemas-microsoft-com:office:spreadsheet"><Worksheet ss:Name="S"><Table>'
        + "".join(
            f'<Row><Cell><Data ss:Type="{kind}">{a}</Data></Cell><Cell ss:Index="3"><Data>{b}</Data></Cell>'
            f"<Cell><Data>{c}</Data></Cell></Row>"
            for kind, a, b, c in (
                ("String", "Date", "Time", "Room"),
                ("DateTime", "2087-04-14T00:00:00.000", "9:00-12:00", "A"),
                ("DateTime", "2087-04-14T00:00:00.000", "14:00-16:00", "C"),
            )
        )
        + "</Table></Worksheet></Workbook>",
        '<exams><exam date="2087-04-14" time="9:00-12:00" room="A"/>'
        "<exam><date>2087-04-14</date><time>14:00-16:00</time><room>C</room></exam></exams>",
    ],
)
def test_a_web_page_or_xml_is_read(text):
    assert {each.start for each in exam_reading(text).accepted()} == {at(0, 9), at(0, 14)}


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("<table><tr><td rowspan=999999>x</table>", "more than 100,000 rows"),
        ('<!DOCTYPE a [<!ENTITY b "c">]><a>&b;</a>', "no table"),
        ("<a><b>", "damaged"),
    ],
)
def test_markup_past_the_limits_is_refused(text, cause):
    assert cause in exam_reading(text).error
