"""Writes one description of a workbook in each format, as bare as the format allows."""

import io
import struct
from dataclasses import dataclass, field
from typing import NamedTuple
from xml.sax.saxutils import escape, quoteattr
from zipfile import ZIP_DEFLATED, ZipFile

from proctor_local.files.opening.containers import open_sheets
from proctor_local.files.opening.sheet import column_letter
from proctor_local.files.report import Choices, ReadingReport


class Number(NamedTuple):
    value: float
    number_format: str
    shown: str


@dataclass
class Tab:
    """A sheet. A text that starts with "#" is an error."""

    rows: list
    name: str = "A"
    hidden: bool = False
    hidden_rows: tuple = ()
    hidden_columns: tuple = ()
    merges: dict = field(default_factory=dict)
    """By top row and left column: the number of rows and of columns."""

    def is_covered(self, row, column):
        return (row, column) not in self.merges and any(
            top <= row < top + down and left <= column < left + across
            for (top, left), (down, across) in self.merges.items()
        )


def sheets_of(data):
    return open_sheets(data, ReadingReport(Choices()))


def number_formats(tabs):
    cells = (cell for tab in tabs for row in tab.rows for cell in row)
    return list(dict.fromkeys(cell.number_format for cell in cells if isinstance(cell, Number)))


def zipped(members, method=ZIP_DEFLATED):
    file = io.BytesIO()
    with ZipFile(file, "w", method, compresslevel=1) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return file.getvalue()


def xlsx_of(*worksheets, states=(), members=(), settings=""):
    """A workbook from the XML inside each worksheet."""
    sheets = links = ""
    members = dict(members)
    for number, xml in enumerate(worksheets):
        name, state = states[number] if states else (f"S{number}", "visible")
        sheets += f'<sheet name="{name}" state="{state}" r:id="r{number}"/>'
        links += f'<Relationship Id="r{number}" Type="x/worksheet" Target="sheets/{number}.xml"/>'
        members[f"xl/sheets/{number}.xml"] = f'<worksheet xmlns="urn:main">{xml}</worksheet>'
    members["xl/workbook.xml"] = (
        f'<workbook xmlns:r="urn:r">{settings}<sheets>{sheets}</sheets></workbook>'
    )
    members["xl/_rels/workbook.xml.rels"] = f"<Relationships>{links}</Relationships>"
    return zipped(members)


def as_xlsx(*tabs):
    """No row or cell has an `r`."""
    codes = number_formats(tabs)

    def cell(value):
        if isinstance(value, Number):
            return f'<c s="{codes.index(value.number_format) + 1}"><v>{value.value}</v></c>'
        if value.startswith("#"):
            return f"<c t='e'><v>{value}</v></c>"
        return f'<c t="inlineStr"><is><t>{escape(value)}</t></is></c>'

    def worksheet(tab):
        xml = "".join(f'<col min="{c + 1}" max="{c + 1}" hidden="1"/>' for c in tab.hidden_columns)
        xml = f"<cols>{xml}</cols><sheetData>"
        for index, row in enumerate(tab.rows):
            xml += f"<row hidden='{int(index in tab.hidden_rows)}'>{''.join(map(cell, row))}</row>"
        xml += "</sheetData><mergeCells>"
        for (top, left), (down, across) in tab.merges.items():
            xml += f'<mergeCell ref="{column_letter(left)}{top + 1}:{column_letter(left + across - 1)}{top + down}"/>'
        return xml + "</mergeCells>"

    listed = "".join(
        f'<numFmt numFmtId="{n}" formatCode={quoteattr(c)}/>' for n, c in enumerate(codes, 164)
    )
    used = "".join(f'<xf numFmtId="{n}"/>' for n, _ in enumerate(codes, 164))
    styles = f"<styleSheet><numFmts>{listed}</numFmts><cellXfs><xf/>{used}</cellXfs></styleSheet>"
    states = [(tab.name, "veryHidden" if tab.hidden else "visible") for tab in tabs]
    return xlsx_of(*map(worksheet, tabs), states=states, members={"xl/styles.xml": styles})


def open_document(tables, root="document-content"):
    spaces = " ".join(
        f'xmlns:{n}="urn:oasis:names:tc:opendocument:xmlns:{n}:1.0"'
        for n in ("office", "table", "text", "style")
    )
    style = '<style:style style:name="off"><style:table-properties table:display="false"/></style:style>'
    body = f"<office:body><office:spreadsheet>{tables}</office:spreadsheet></office:body>"
    return f"<office:{root} {spaces}><office:automatic-styles>{style}</office:automatic-styles>{body}</office:{root}>"


def ods_of(rows):
    """A workbook from the XML inside its one table."""
    return zipped({"content.xml": open_document(f"<table:table>{rows}</table:table>")})


def ods_table(tab):
    def visibility(is_hidden):
        return 'table:visibility="collapse"' if is_hidden else ""

    xml = (
        f'<table:table table:name="{tab.name}" table:style-name="{"off" if tab.hidden else "on"}">'
    )
    for column in range(len(tab.rows[0])):
        xml += f"<table:table-column {visibility(column in tab.hidden_columns)}/>"
    for index, row in enumerate(tab.rows):
        xml += f"<table:table-row {visibility(index in tab.hidden_rows)}>"
        for column, cell in enumerate(row):
            facts = 'office:value-type="string"'
            if isinstance(cell, Number):
                kind = "percentage" if "%" in cell.number_format else "float"
                facts = f'office:value-type="{kind}" office:value="{cell.value}"'
                cell = cell.shown
            if span := tab.merges.get((index, column)):
                facts += ' table:number-rows-spanned="{}" table:number-columns-spanned="{}"'.format(
                    *span
                )
            xml += f"<table:table-cell {facts}><text:p>{escape(cell)}</text:p></table:table-cell>"
        xml += "</table:table-row>"
    return xml + "</table:table>"


def as_ods(*tabs):
    return zipped({"content.xml": open_document("".join(map(ods_table, tabs)))})


def as_flat_ods(*tabs):
    return open_document("".join(map(ods_table, tabs)), "document").encode()


def xml_spreadsheet_of(content):
    space = "urn:schemas-microsoft-com:office:spreadsheet"
    spaces = f'xmlns="{space}" xmlns:ss="{space}" xmlns:html="http://www.w3.org/TR/REC-html40"'
    return f'<?xml version="1.0"?><Workbook {spaces}>{content}</Workbook>'.encode()


def as_xml_spreadsheet(*tabs):
    codes = number_formats(tabs)
    xml = "".join(
        f'<Style ss:ID="s{n}"><NumberFormat ss:Format={quoteattr(c)}/></Style>'
        for n, c in enumerate(codes)
    )
    xml = f"<Styles>{xml}</Styles>"
    for tab in tabs:
        xml += f'<Worksheet ss:Name="{tab.name}"><Table>'
        xml += "".join(f'<Column ss:Index="{c + 1}" ss:Hidden="1"/>' for c in tab.hidden_columns)
        for index, row in enumerate(tab.rows):
            xml += f'<Row ss:Hidden="{int(index in tab.hidden_rows)}">'
            for column, cell in enumerate(row):
                facts = f'ss:Index="{column + 1}"'
                if span := tab.merges.get((index, column)):
                    facts += f' ss:MergeDown="{span[0] - 1}" ss:MergeAcross="{span[1] - 1}"'
                if isinstance(cell, Number):
                    facts += f' ss:StyleID="s{codes.index(cell.number_format)}"'
                    xml += f'<Cell {facts}><Data ss:Type="Number">{cell.value}</Data></Cell>'
                elif cell:
                    kind = "Error" if cell.startswith("#") else "String"
                    xml += f'<Cell {facts}><Data ss:Type="{kind}">{escape(cell)}</Data></Cell>'
            xml += "</Row>"
        visible = "<Visible>SheetHidden</Visible>" if tab.hidden else ""
        xml += f'</Table><WorksheetOptions xmlns="urn:x">{visible}</WorksheetOptions></Worksheet>'
    return xml_spreadsheet_of(xml)


def as_web_page(*tabs):
    def style(is_hidden):
        return ' style="display: none"' if is_hidden else ""

    html = "<html><body>"
    for tab in tabs:
        html += f"<table{style(tab.hidden)}>"
        html += "".join(f"<col{style(c in tab.hidden_columns)}>" for c in range(len(tab.rows[0])))
        for index, row in enumerate(tab.rows):
            html += f"<tr{style(index in tab.hidden_rows)}>"
            for column, cell in enumerate(row):
                span = tab.merges.get((index, column))
                facts = " rowspan={} colspan={}".format(*span) if span else ""
                if not tab.is_covered(index, column):
                    html += f"<td{facts}>{escape(cell.shown if isinstance(cell, Number) else cell)}</td>"
            html += "</tr>"
        html += "</table>"
    return html.encode()


def record(kind, layout="", *values, tail=b""):
    body = struct.pack(f"<{layout}", *values) + tail
    return struct.pack("<HH", kind, len(body)) + body


def xls_text(row, column, text):
    return record(0x204, "4HB", row, column, 0, len(text), 1, tail=text.encode("utf-16-le"))


def as_xls(*tabs, more=b""):
    """`more` holds further records for each sheet."""
    codes = number_formats(tabs)

    def sheet(tab):
        records = [record(0x809, "2H12x", 0x600, 0x10)]
        records += [record(0x7D, "6H", c, c, 0, 0, 1, 0) for c in tab.hidden_columns]
        records += [record(0x208, "H10xI", row, 0x120) for row in tab.hidden_rows]
        for index, row in enumerate(tab.rows):
            for column, cell in enumerate(row):
                if isinstance(cell, Number):
                    records.append(
                        record(
                            0x203,
                            "3Hd",
                            index,
                            column,
                            codes.index(cell.number_format) + 1,
                            cell.value,
                        )
                    )
                elif cell.startswith("#"):
                    records.append(
                        record(0x205, "3H2B", index, column, 0, {"#N/A": 42, "#REF!": 23}[cell], 1)
                    )
                elif cell:
                    records.append(xls_text(index, column, cell))
        for (top, left), (down, across) in tab.merges.items():
            records.append(
                record(
                    0xE5,
                    "5H",
                    1,
                    top,
                    min(top + down - 1, 65535),
                    left,
                    min(left + across - 1, 255),
                )
            )
        return b"".join(records) + more + record(0xA)

    head = record(0x809, "2H12x", 0x600, 5) + record(0x42, "H", 1200)
    for number, code in enumerate(codes, 164):
        head += record(0x41E, "2HB", number, len(code), 1, tail=code.encode("utf-16-le"))
    head += b"".join(record(0xE0, "2H16x", 0, n) for n in [0, *range(164, 164 + len(codes))])
    start = len(head) + sum(12 + len(tab.name) for tab in tabs) + 4
    body = b""
    for tab in tabs:
        head += record(
            0x85, "I4B", start + len(body), tab.hidden, 0, len(tab.name), 0, tail=tab.name.encode()
        )
        body += sheet(tab)
    return compound_file(head + record(0xA) + body)


def compound_file(stream):
    """The stream's sectors, one for the directory, one for the table of small sectors, and then
    the table of which sector follows which. A stream under 4,096 bytes is in small sectors."""
    end, free = 0xFFFFFFFE, 0xFFFFFFFF
    sectors = len(stream) // 512 + 1
    tables = (sectors + 1) // 127 + 1
    following = [*range(1, sectors), end, end, end] + [0xFFFFFFFD] * tables
    places = [*range(sectors + 2, sectors + 2 + tables), *[free] * (109 - tables)]
    header = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + struct.pack(
        "<16x5H10x8I109I",
        0x3E,
        3,
        0xFFFE,
        9,
        6,
        tables,
        sectors,
        0,
        4096,
        sectors + 1,
        1,
        end,
        0,
        *places,
    )

    def entry(name, kind, child, size):
        start = 0 if size else end
        return struct.pack(
            "<64sH2B3I36xIQ",
            name.encode("utf-16-le"),
            2 * len(name) + 2,
            kind,
            1,
            free,
            free,
            child,
            start,
            size,
        )

    def table(numbers, count):
        return struct.pack(f"<{len(numbers)}I", *numbers).ljust(512 * count, b"\xff")

    small_sectors = 8 * sectors if len(stream) < 4096 else 0
    directory = entry("Root Entry", 5, 1, 64 * small_sectors) + entry(
        "Workbook", 2, free, len(stream)
    )
    content = stream.ljust(sectors * 512, b"\0") + directory.ljust(512, b"\0")
    return header + content + table([*range(1, small_sectors), end], 1) + table(following, tables)


WRITERS = [as_xlsx, as_ods, as_flat_ods, as_xml_spreadsheet, as_web_page, as_xls]
