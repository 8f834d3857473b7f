"""Reading the web pages and XML that student systems export under the name of a spreadsheet."""

import re
from xml.etree.ElementTree import ParseError, fromstring

from proctor_local.files.opening.book import Book
from proctor_local.files.opening.limits import MAX_MARKUP_TAGS, FileError, check_count
from proctor_local.files.opening.ods import ODS_PARTS, read_ods
from proctor_local.files.opening.sheet import Sheet
from proctor_local.files.opening.web_page import read_web_page
from proctor_local.files.opening.xml_parts import count_tags, parts, root_name
from proctor_local.files.opening.xml_records import read_xml_records
from proctor_local.files.opening.xml_spreadsheet import read_xml_spreadsheet

_WEB_CELL = re.compile(r"<t[dh][\s>]", re.IGNORECASE)
_OPEN_DOCUMENT = "urn:oasis:names:tc:opendocument:xmlns:table"
_NO_TABLE = "it is XML, and is damaged or holds no table."
# A document opens with a declaration, or with an element that holds others and isn't mere styling.
_DOCUMENT_START = re.compile(
    r"<[?!]|<html|<(?!(?:b|i|u|em|strong|span|font)\b)[^<>]+>\s*(?:<|$)", re.IGNORECASE
)


def is_markup(text: str) -> bool:
    """Whether a text is a web page or XML, and not a CSV file whose first cell has a tag in it."""
    text = text.lstrip()
    return text.startswith("<") and bool(_DOCUMENT_START.match(text) or _WEB_CELL.search(text))


def read_markup(text: str) -> list[Sheet]:
    """The tables in HTML, in a spreadsheet's XML format, or in XML that lists records."""
    text = text.lstrip()
    is_declared_xml = text.startswith("<?xml")
    if is_declared_xml:
        text = text.partition(">")[2]  # The text is decoded, whatever encoding this names.
    markup = text.encode(errors="replace")
    check_count(count_tags(markup), MAX_MARKUP_TAGS, "cells and other parts")
    root = root_name(markup).lower()
    book = Book()
    is_other_xml = root == "workbook" or (is_declared_xml and root not in ("", "html", "table"))
    if _WEB_CELL.search(text) and not is_other_xml:
        read_web_page(text, book)
    elif root == "html" or "<html" in text[:1000].lower().replace("<html:", ""):
        raise FileError("it is a web page with no table in it.")
    else:
        _read_xml(markup, root, book)
    return book.finish()


def _read_xml(xml: bytes, root: str, book: Book) -> None:
    if not root:
        raise FileError(_NO_TABLE)  # `root_name` hasn't checked it, so it is unsafe to parse.
    try:
        if root == "document" and _OPEN_DOCUMENT.encode() in xml:
            read_ods(parts(xml, ODS_PARTS), book)
        elif (document := fromstring(xml)).find("{*}Worksheet") is not None:
            read_xml_spreadsheet(document, book)
        else:
            read_xml_records(document, book)
    except ParseError as error:
        line = error.position[0]
        raise FileError(f"it is XML, and is damaged or cut short at line {line}.") from error
    except (ValueError, OverflowError, RecursionError) as error:
        raise FileError(_NO_TABLE) from error
