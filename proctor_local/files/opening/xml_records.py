"""Reading XML that lists records, such as `<exam>` elements, as a table with a row for each.

A record's fields are its attributes and the texts inside it, at any depth. A field that is repeated
becomes a list in one cell. Records inside a record, such as the exams of a day, each get a row, and
the outer record's fields are merged cells beside them.
"""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Sequence
from typing import NamedTuple
from xml.etree.ElementTree import Element

from proctor_local.files.opening.book import Book, SheetBuilder
from proctor_local.files.opening.limits import MAX_COLUMNS, check_count
from proctor_local.files.opening.sheet import tidy
from proctor_local.files.opening.xml_parts import local_name

_Path = tuple[str, ...]
"""The names that lead from a record to one of its fields."""

# Elements and attributes in these namespaces describe the document, and are no part of its data.
_ABOUT_THE_DOCUMENT = ("{http://www.w3.org/2001/XMLSchema", "{http://www.w3.org/XML/")
# These say what they hold only with the element around them: "room name", "course code".
_VAGUE_NAMES = {"name", "code", "id", "number", "no", "title", "value", "text", "label", "count"}
_MOST_KINDS_COMPARED = 20


class _RecordList(NamedTuple):
    records: list[Element]
    around: tuple[Element, ...]
    """The elements between the root and the records. Their fields apply to every record."""


def read_xml_records(root: Element, book: Book) -> None:
    """Adds a sheet to a book for each list of records in a document."""
    lists = list(_lists_in(root, ())) or [_list_without_repeated_records(root)]
    in_lists = {element for records, around in lists for element in (*records, *around)}
    names: Counter[str] = Counter()
    for records, around in lists:
        name = local_name(records[0].tag)
        names[name] += 1
        sheet = book.add_sheet(name if names[name] == 1 else f"{name} {names[name]}")
        _Table(sheet, set(_inner_paths(records, ())), in_lists).fill(records, around)


def _children(element: Element) -> list[Element]:
    return [child for child in element if not child.tag.startswith(_ABOUT_THE_DOCUMENT)]


def _is_record(element: Element) -> bool:
    """Whether an element is made of fields, and is not a text itself."""
    if not len(element) and len(element.keys()) < 2:
        return False
    texts = (element.text, *(child.tail for child in element))
    return not any(text and text.strip() for text in texts)


def _field_names(record: Element) -> set[str]:
    return {*record.keys(), *(child.tag for child in record)}


def _lists_in(parent: Element, around: tuple[Element, ...]) -> Iterator[_RecordList]:
    """The outermost lists of two or more records in an element."""
    children = _children(parent)
    records = list(filter(_is_record, children))
    repeats_a_name = len({record.tag for record in records}) < len(records)
    if repeats_a_name or len(records) == len(children):
        kinds = _by_kind(records)
    else:
        kinds = [[record] for record in records]
    for kind in kinds:
        if len(kind) > 1:
            yield _RecordList(kind, around)
        else:
            yield from _lists_in(kind[0], (*around, kind[0]))


def _by_kind(records: Sequence[Element]) -> list[list[Element]]:
    """Records grouped by name, or by having like fields, as `<exam>` and `<resit>` may."""
    kinds: list[list[Element]] = []
    kind_of_tag: dict[str, list[Element]] = {}
    usual_fields: list[set[str]] = []
    for record in records:
        if record.tag not in kind_of_tag:
            fields = _field_names(record)
            for kind, usual in zip(kinds, usual_fields[:_MOST_KINDS_COMPARED], strict=False):
                if len(fields & usual) > max(len(fields), len(usual)) / 2:
                    kind_of_tag[record.tag] = kind
                    break
            else:
                kinds.append(kind_of_tag.setdefault(record.tag, []))
                usual_fields.append(fields)
        kind_of_tag[record.tag].append(record)
    return kinds


def _list_without_repeated_records(root: Element) -> _RecordList:
    """A document's only record, or its texts if they all have one name."""
    element = root
    while len(children := _children(element)) == 1 and _is_record(children[0]):
        element = children[0]
    if len({child.tag for child in children}) == 1:
        return _RecordList(children, ())
    return _RecordList([element], ())


def _inner_paths(records: Sequence[Element], path: _Path) -> Iterator[_Path]:
    """The path of the repeated records inside these, then of those inside them, and so on.

    Of several kinds of inner record, the one with the most fields gets the rows.
    """
    found: dict[_Path, list[Element]] = defaultdict(list)
    repeated: set[_Path] = set()

    def search(parent: Element, parent_path: _Path) -> None:
        seen = set()
        for child in filter(_is_record, _children(parent)):
            child_path = (*parent_path, local_name(child.tag))
            found[child_path].append(child)
            if child_path in seen:
                repeated.add(child_path)
            seen.add(child_path)
            search(child, child_path)

    def count_fields(inner_path: _Path) -> int:
        inside = (element for record in found[inner_path] for element in record.iter())
        return len({name for element in inside for name in _field_names(element)})

    for record in records:
        search(record, path)
    best = max(sorted(repeated), key=count_fields, default=None)
    if best and count_fields(best) > 1:
        yield best
        yield from _inner_paths(found[best], best)


def _own_path(record: Element) -> _Path:
    """No names for a record that has fields. A mere text is a field itself."""
    return () if _is_record(record) else (local_name(record.tag),)


class _Table:
    """Fills a sheet with records. A field gets the next free column when it is first met."""

    def __init__(
        self, sheet: SheetBuilder, inner_paths: Collection[_Path], in_lists: Collection[Element]
    ) -> None:
        self._sheet = sheet
        self._inner_paths = inner_paths
        self._in_lists = in_lists
        self._columns: dict[_Path, int] = {}
        self._next_row = 1

    def fill(self, records: Sequence[Element], around: Sequence[Element]) -> None:
        # Reading a record first gives the records' own fields the first columns.
        self._read_fields(records[0], _own_path(records[0]))
        outer_texts = {}
        for element in around:
            texts, _ = self._read_fields(element, ("", local_name(element.tag)))
            outer_texts.update(texts)
        for record in records:
            self._add_record(record, _own_path(record), outer_texts)
        self._sheet.add_row(0, self._headers())

    def _add_record(self, record: Element, path: _Path, outer_texts: dict[int, str]) -> None:
        texts, inner_records = self._read_fields(record, path)
        top = self._next_row
        if not inner_records:
            self._sheet.add_row(top, outer_texts | texts)
            self._next_row += 1
        for inner_record, inner_path in inner_records:
            self._add_record(inner_record, inner_path, outer_texts | texts)
        if len(inner_records) > 1:
            for column in texts:
                self._sheet.merge(top, column, self._next_row - 1, column)

    def _read_fields(
        self, record: Element, record_path: _Path
    ) -> tuple[dict[int, str], list[tuple[Element, _Path]]]:
        """A record's texts by column, and the records inside it that get rows of their own."""
        values: dict[int, list[str]] = defaultdict(list)
        inner_records = []

        def read(element: Element, path: _Path) -> None:
            for name, value in element.items():
                if not name.startswith(_ABOUT_THE_DOCUMENT):
                    values[self._column((*path, local_name(name)))].append(value)
            if not _is_record(element):
                if text := "".join(element.itertext()).strip():
                    values[self._column(path)].append(text)
                return
            for child in _children(element):
                child_path = (*path, local_name(child.tag))
                if child_path in self._inner_paths:
                    inner_records.append((child, child_path))
                elif child_path[-1] == "field" and child.get("name"):  # As databases export.
                    values[self._column((*path, child.attrib["name"]))].append(child.text or "")
                elif child not in self._in_lists:
                    read(child, child_path)

        read(record, record_path)
        texts = {
            column: "; ".join(filter(None, map(tidy, each))) for column, each in values.items()
        }
        return texts, inner_records

    def _column(self, path: _Path) -> int:
        if path not in self._columns:
            check_count(len(self._columns) + 1, MAX_COLUMNS, "columns")
            self._columns[path] = len(self._columns)
        return self._columns[path]

    def _headers(self) -> dict[int, str]:
        """Each field's own name, after that of the element around it where it needs that."""
        uses = Counter(path[-1:] for path in self._columns)
        headers = {}
        for path, column in self._columns.items():
            name = path[-1:]
            is_unclear = uses[name] > 1 or "".join(name).lower() in _VAGUE_NAMES
            headers[column] = tidy(" ".join(path[-2:] if is_unclear else name))
        return headers
