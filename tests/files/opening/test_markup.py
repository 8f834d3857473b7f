"""Web pages and XML are read as tables, within the limits."""

import pytest

from tests.builders import at
from tests.files.opening.writers import (
    sheets_of,
    xml_spreadsheet_of,
)
from tests.files.samples import exam_reading, staff_reading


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
        ('<!DOCTYPE a [<!ENTITY b "c">]><a>&b;</a>', "definitions"),
        ("<!DOCTYPE html><html><p>Sign in", "no table"),
        ("<a><b>", "damaged"),
    ],
)
def test_markup_past_the_limits_is_refused(text, cause):
    assert cause in exam_reading(text).error


@pytest.mark.parametrize(
    ("cells", "texts"),
    [
        ("<td>A<script>if (a<b) x='<td>'</script><style>p {}</style><td>B", ["A", "B"]),
        ("<td><span style='DISPLAY:none'><span>9</span>9</span>A<td hidden>x<td>B", ["A", "B"]),
        ("<td class='a off'>x<td>A<b id=key>x</b><td class=screen>B", ["A", "B"]),
        ("<td><![if x]>A<![ endif ]><![]><td><!--[if x]>x<![endif]-->B", ["A", "B"]),
        ("<td><b>G</b><i>ym</b></div> 1<td><p>A</p>B<br>C", ["Gym 1", "A\nB\nC"]),
        ("<td><span hidden>x<td>R&D", ["", "R&D"]),
        (f"<td>&#{'9' * 5000};<td>B", [f"&#{'9' * 5000};", "B"]),
    ],
    ids=range(7),
)
def test_a_cell_of_a_web_page_holds_what_a_browser_shows(cells, texts):
    style = "<!-- td.off, #key {color: red; display: none} @media print {.a {} .screen {display: none}} -->"
    page = f"<html><style>{style}</style><div><table><tr>{cells}"
    assert sheets_of(page.encode())[0].rows == [texts]


def test_what_is_hidden_around_a_row_or_table_hides_it():
    page = b"<div hidden><table><tr><td>a</table></div><table><tbody hidden><tr><td>b<tbody><tr><td>c</table>"
    assert [(s.rows, s.hidden, s.hidden_rows) for s in sheets_of(page)] == [
        ([["a"]], True, set()),
        ([["b"], ["c"]], False, {0}),
    ]


def test_rich_text_and_times_in_an_xml_spreadsheet():
    cells = [
        '><Comment><Data>Ask Jo</Data></Comment><ss:Data ss:Type="String"><html:B>Gym</html:B> 1</ss:Data>',
        '><Data ss:Type="String"><![CDATA[<tr><td>x]]></Data>',
        '><Data ss:Type="DateTime">1899-12-31T09:30:00.000</Data>',
        'ss:StyleID="long"><Data ss:Type="DateTime">1900-01-01T03:00:00.000</Data>',
        'ss:StyleID="day"><Data ss:Type="Number">46489</Data>',
    ]
    styles = '<Style ss:ID="a"><NumberFormat ss:Format="[h]:mm"/></Style><Style ss:ID="long" ss:Parent="a"/><Style ss:ID="day"><NumberFormat ss:Format="Short Date"/></Style>'
    row = "".join(f"<Cell {cell}</Cell>" for cell in cells)
    data = xml_spreadsheet_of(
        f"<Styles>{styles}</Styles><Worksheet><Table><Row>{row}</Row></Table></Worksheet>"
    )
    assert sheets_of(data)[0].rows == [["Gym 1", "<tr><td>x", "09:30", "27:00", "2027-04-12"]]


@pytest.mark.parametrize(
    ("xml", "rows"),
    [
        ("<l><e><a>1</a><n><b>2</b></n></e><e><a>3</a><a>4</a></e></l>", ["a|b", "1|2", "3; 4|"]),
        (
            "<l><e a='1' b='2'/><resit a='3' b='4'/><e a='5' b='6'/></l>",
            ["a|b", "1|2", "3|4", "5|6"],
        ),
        (
            "<l><day d='1'><e a='2' b='3'/><e a='4' b='5'/></day><day d='6'><e a='7' b='8'/></day></l>",
            ["d|a|b", "1|2|3", "1|4|5", "6|7|8"],
        ),
        (
            "<l><by>Jo</by><day><d>1</d><e a='2' b='3'/><e a='4' b='5'/></day></l>",
            ["a|b|d", "2|3|1", "4|5|1"],
        ),
        (
            "<l><e><a>1</a><start><t>9</t></start><end><t>12</t></end></e></l>",
            ["a|start t|end t", "1|9|12"],
        ),
        (
            "<l><e><room name='A'/><room name='B'/><c code='7'>Law <b>I</b></c></e></l>",
            ["room name|c code|c", "A; B|7|Law I"],
        ),
        ("<l><name>Ann</name><name>Bob</name></l>", ["name", "Ann", "Bob"]),
        (
            "<l><row><field name='a'>1</field><field name='b'>2</field></row><row><field name='b'>3</field></row></l>",
            ["a|b", "1|2", "|3"],
        ),
        (
            "<!DOCTYPE l SYSTEM 'l.dtd'><l xmlns='urn:l' xmlns:s='http://www.w3.org/2001/XMLSchema'><s:schema><s:e a='' b=''/><s:e a='' b=''/></s:schema><e a='1' b='2'/></l>",
            ["a|b", "1|2"],
        ),
    ],
)
def test_no_record_or_field_of_plain_xml_is_lost(xml, rows):
    (sheet,) = sheets_of(xml.encode())
    assert ["|".join(row) for row in sheet.rows] == rows


def test_an_exam_s_students_are_shared_among_the_rooms_inside_it():
    exam = "<exam><date>2087-04-14</date><time>9:00-12:00</time><students>60</students><rooms>{}</rooms></exam>"
    room = "<room><building>Gym</building><name>{}</name></room>"
    xml = f"<exams>{exam.format(room.format(1) + room.format(2))}{exam.format(room.format(3))}</exams>"
    posts = exam_reading(xml).accepted()
    assert sorted((post.place, post.students) for post in posts) == [
        ("Gym 1", 30),
        ("Gym 2", 30),
        ("Gym 3", 60),
    ]


@pytest.mark.parametrize(
    "template",
    [
        "<html><meta charset={}><table><tr><td>Name<tr><td>{}</table>",
        "<meta http-equiv=Content-Type content='text/html; charset={}'><table><tr><td>Name<tr><td>{}</table>",
        "<?xml version='1.0' encoding='{}'?><staff><name>{}</name></staff>",
    ],
)
@pytest.mark.parametrize(
    ("label", "encoding", "name"),
    [
        ("windows-1250", "cp1250", "Győző Erdős"),
        ("ISO-8859-1", "cp1252", "Šárka Cœur"),
        ("koi8-r", "koi8-r", "Анна Ли"),
        ("Shift_JIS", "cp932", "髙橋 愛"),
        ("windows-874", "cp874", "สมชาย ใจดี"),
        ("windows-1250", "utf-8", "Győző Erdős"),
        ("utf-16", "utf-8", "Anna Lee"),
        ("utf-8", "cp1252", "Zoë Côté"),
        ("zlib", "cp1252", "Zoë Côté"),
    ],
)
def test_a_declared_character_set_is_used_unless_it_is_plainly_wrong(
    template, label, encoding, name
):
    assert sheets_of(template.format(label, name).encode(encoding))[0].rows[1] == [name]


def test_a_chosen_character_set_beats_a_declared_one():
    page = "<meta charset=latin1><table><tr><td>Name<tr><td>Győző Erdős</table>".encode("cp1250")
    assert [p.name for p in staff_reading(page, encoding="cp1250").accepted()] == ["Győző Erdős"]
