"""Reading a whole term from a folder of files, and writing a term as such files."""

from codecs import BOM_UTF8
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import TypeVar

from proctor_local.domain.errors import RefusalError
from proctor_local.domain.posts import Post
from proctor_local.domain.term import Term
from proctor_local.files.availability.answers import with_answers
from proctor_local.files.export import clean
from proctor_local.files.export.settings import read_settings, settings_table
from proctor_local.files.opening.limits import MAX_BYTES
from proctor_local.files.reading import Reading, read_answers, read_exams, read_locks, read_proctors
from proctor_local.files.report import NO_CHOICES, Choices
from proctor_local.files.staff.rates import own_rates

Record = TypeVar("Record")
_SUFFIXES = (".csv", ".xlsx", ".xls", ".ods", ".tsv")


def _say_nothing(note: str) -> None:
    pass


def file_bytes(path: Path) -> bytes:
    """A file's content, or a `RefusalError` if the file can't be opened.

    Reading stops one byte past the size limit, which is enough for the file to be refused later.
    """
    try:
        with path.open("rb") as file:
            return file.read(MAX_BYTES + 1)
    except OSError as error:
        raise RefusalError(f"{path} can't be read: {error.strerror}.") from error


def read_folder(
    folder: Path,
    choices: Choices = NO_CHOICES,
    tell: Callable[[str], None] = _say_nothing,
    *,
    with_answers_and_locks: bool = True,
) -> Term:
    """The term that a folder of files describes, named after the folder.

    The folder must have files named `exams` and `proctors`, and may have `availability`,
    `locked` and `settings`. If `with_answers_and_locks` is false, `availability` and `locked` are
    ignored. `choices` answers any questions that the files raise. Notes on each file are passed to
    `tell`. A file that can't be read raises `RefusalError`.
    """
    if not folder.is_dir():
        raise RefusalError(f"{folder} is not a folder.")

    def read_file(
        path: Path,
        read: Callable[[str, bytes, Term, Choices], Reading[Record]],
        term: Term,
        *,
        may_be_empty: bool = False,
    ) -> list[Record]:
        reading = read(path.name, file_bytes(path), term, choices)
        if not may_be_empty:
            reading.insist_on_records()
        records = reading.accepted()
        for note in reading.notes():
            tell(f"{path.name}: {note}")
        return records

    term = _empty_term(folder)
    posts = read_file(_require_file(folder, "exams"), read_exams, term)
    term = replace(term, posts=tuple(posts))
    proctors = read_file(_require_file(folder, "proctors"), read_proctors, term)
    term = replace(term, proctors=tuple(proctors))
    if not with_answers_and_locks:
        return term

    if path := _find_file(folder, "availability"):
        answers = read_file(path, read_answers, term, may_be_empty=True)
        term = with_answers(term, answers, others_are_free=False)
        for proctor in term.proctors:
            if proctor.availability is None:
                tell(f"{proctor.name} has no answer in the availability file, so gets no shifts.")
    locked_shifts = []
    if path := _find_file(folder, "locked"):
        locked_shifts = read_file(path, read_locks, term, may_be_empty=True)
    return term.with_shifts(locked_shifts)


def _empty_term(folder: Path) -> Term:
    """A term with only the folder's name, and its settings if the folder has a file of them."""
    term = Term(folder.resolve().name)
    if path := _find_file(folder, "settings"):
        return term.with_settings(read_settings(path.name, file_bytes(path), term.settings))
    return term


def _find_file(folder: Path, stem: str) -> Path | None:
    """The folder's CSV or spreadsheet file with this name in any case, or None.

    Two such files raise `RefusalError`.
    """
    found = sorted(
        path
        for path in folder.iterdir()
        if path.stem.lower() == stem and path.suffix.lower() in _SUFFIXES
    )
    if len(found) > 1:
        raise RefusalError(f"{folder} has both {found[0].name} and {found[1].name}. Keep one.")
    return found[0] if found else None


def _require_file(folder: Path, stem: str) -> Path:
    path = _find_file(folder, stem)
    if path is None:
        raise RefusalError(f"{folder} has no {stem}.csv or {stem}.xlsx.")
    return path


def term_files(term: Term) -> dict[str, bytes]:
    """The term as clean CSV files, by file name.

    They are the files that `read_folder` reads, and `schedule.csv`, which lists every shift.
    `settings.csv` is left out if it would hold only defaults.
    """
    tables = {
        "exams.csv": clean.exams_table(_with_site_and_needs(post, term) for post in term.posts),
        "proctors.csv": clean.proctors_table(term.proctors, rates=own_rates(term)),
        "availability.csv": clean.term_availability_table(term),
        "locked.csv": clean.schedule_table(term, locked_only=True),
        "schedule.csv": clean.schedule_table(term),
    }
    if settings := settings_table(term.settings):
        tables["settings.csv"] = settings
    return {name: _csv_bytes(table) for name, table in tables.items()}


def _with_site_and_needs(post: Post, term: Term) -> Post:
    """The post, with the site and kept seats that it gets from the term written into it."""
    site = post.site or term.sites.get(post.key.building, "")
    return replace(post, site=site, needs=term.kept_seats.get(post.id, ()))


def _csv_bytes(table: clean.Table) -> bytes:
    data = clean.as_csv(table)
    # Excel garbles accents unless a byte-order mark comes first.
    return data if data.isascii() else BOM_UTF8 + data
