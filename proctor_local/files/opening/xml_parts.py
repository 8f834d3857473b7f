"""Reading XML a part at a time, so that a large document is never in memory as a whole.

Elements and attributes go by their local names, as programs differ in the namespaces that they use.
"""

from collections.abc import Collection, Iterator
from contextlib import suppress
from functools import lru_cache
from typing import NamedTuple
from xml.etree.ElementTree import Element, TreeBuilder, XMLParser
from xml.parsers import expat

from proctor_local.files.opening.limits import MAX_PART_BYTES, FileError, check_part_size

_CHUNK_BYTES = 16 * 1024
_MOST_DIGITS = 9


class Part(NamedTuple):
    """A complete element of a document."""

    name: str
    element: Element
    ancestors: tuple[Element, ...]
    """Outermost first. They have their attributes, but not all of their children."""

    def inside(self, name: str) -> Element | None:
        """The outermost ancestor with this name, if there is one."""
        return next((each for each in self.ancestors if local_name(each.tag) == name), None)


@lru_cache(maxsize=1024)
def local_name(name: str) -> str:
    """The name of an element or attribute without its namespace."""
    return name.rpartition("}")[2]


def attributes(element: Element) -> dict[str, str]:
    """An element's attributes, by their local names."""
    return {local_name(name): value for name, value in element.items()}


def whole_number(text: str | None, otherwise: int) -> int:
    """The count or index that an attribute states, or `otherwise` if it states none."""
    if text and text.isdecimal() and len(text) <= _MOST_DIGITS:
        return int(text)
    return otherwise


def count_tags(markup: bytes) -> int:
    """About how many elements a document has, found without the cost of reading them."""
    return markup.count(b"<") - markup.count(b"</")


class _RootReached(Exception):  # noqa: N818
    """Stops a parser at the document's first element."""


def root_name(xml: bytes) -> str:
    """The local name of a document's outermost element, or "" if it doesn't start like XML.

    A document with definitions of its own raises `FileError`, as they can multiply its size.
    """
    names = []

    def start(name: str, _: object) -> None:
        names.append(name.rpartition(":")[2])
        raise _RootReached

    def doctype(_name: str, _system: object, _public: object, has_definitions: int) -> None:
        if has_definitions:
            raise FileError("it is XML with definitions of its own. Export it as XLSX or CSV.")

    parser = expat.ParserCreate()
    parser.StartElementHandler = start
    parser.StartDoctypeDeclHandler = doctype
    with suppress(_RootReached, expat.ExpatError):
        parser.Parse(xml[:MAX_PART_BYTES])
    return "".join(names)


def parts(xml: bytes, names: Collection[str]) -> Iterator[Part]:
    """The outermost elements with one of these names, in order. Bad XML raises `ParseError`."""
    if not root_name(xml):
        raise ValueError("The document has no first element.")
    builder = TreeBuilder()
    holder = builder.start("", {})
    parser = XMLParser(target=builder)
    held_bytes = 0
    for start in range(0, len(xml), _CHUNK_BYTES):
        parser.feed(xml[start : start + _CHUNK_BYTES])
        is_open = start + _CHUNK_BYTES < len(xml)
        if not is_open:
            parser.close()
        held_bytes += _CHUNK_BYTES
        for part in _take_complete(holder, names, (), is_open=is_open):
            held_bytes = 0
            if part.name in names:
                yield part
        check_part_size(held_bytes)


def _take_complete(
    parent: Element, names: Collection[str], ancestors: tuple[Element, ...], *, is_open: bool
) -> Iterator[Part]:
    """Takes the complete elements out of a tree. One with a wanted name is taken whole.

    If the parent is open, the parser may still be adding to its last child.
    """
    complete = list(parent)
    unfinished = complete.pop() if is_open and complete else None
    del parent[: len(complete)]
    for child in complete:
        name = local_name(child.tag)
        if len(child) and name not in names:
            yield from _take_complete(child, names, (*ancestors, child), is_open=False)
        else:
            yield Part(name, child, ancestors)
    if unfinished is not None and local_name(unfinished.tag) not in names:
        yield from _take_complete(unfinished, names, (*ancestors, unfinished), is_open=True)
