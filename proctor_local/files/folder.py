"""A whole term as a folder of files."""

from codecs import BOM_UTF8
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import TypeVar

from proctor_local.domain.errors import RefusalError
from proctor_local.domain.term import Term
from proctor_local.files.availability.answers import with_answers
from proctor_local.files.export import clean
from proctor_local.files.export.settings import read_settings, settings_table
from proctor_local.files.opening.limits import MAX_BYTES
from proctor_local.files.reading import Reading, read_answers, read_exams, read_locks, read_proctors
from proctor_local.files.report import Choices
from proctor_local.files.staff.rates import own_rates

Record = TypeVar("Record")
_SUFFIXES = (".csv", ".xlsx", ".xls", ".ods", ".tsv")
_NO_CHOICES = Choices()


def _say_nothing(note: str) -> None:
    pass


def file_bytes(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            return file.read(MAX_BYTES + 1)
    except OSError as error:
        raise RefusalError(f"{path} can't be read: {error.strerror}.") from error


def read_folder(
    folder: Path,
    choices: Choices = _NO_CHOICES,
    tell: Callable[[str], None] = _say_nothing,
    *,
    with_answers_and_locks: bool = True,
) -> Term:
    """The term that a folder of files describes.

    `choices` answers any questions that the files raise. Notes on each file are passed to `tell`.
    A file that can't be read raises `RefusalError`.
    """
    if not folder.is_dir():
        raise RefusalError(f"{folder} is not a folder.")
    term = _empty_term(folder)

    def records(
        stem: str, read: Callable[[str, bytes, Term, Choices], Reading[Record]], *, needed: bool
    ) -> list[Record] | None:
        path = _find(folder, stem)
        if path is None:
            if needed:
                raise RefusalError(f"{folder} has no {stem}.csv or {stem}.xlsx.")
            return None
        reading = read(path.name, file_bytes(path), term, choices)
        found = (reading.insist_on_records() if needed else reading).accepted()
        for note in reading.notes():
            tell(f"{path.name}: {note}")
        return found

    term = replace(term, posts=tuple(records("exams", read_exams, needed=True) or ()))
    term = replace(term, proctors=tuple(records("proctors", read_proctors, needed=True) or ()))
    if not with_answers_and_locks:
        return term
    if (answers := records("availability", read_answers, needed=False)) is not None:
        term = with_answers(term, answers, others_are_free=False)
        for proctor in term.proctors:
            if proctor.availability is None:
                tell(f"{proctor.name} is not in the availability file, so gets no shifts.")
    return term.with_shifts(records("locked", read_locks, needed=False) or ())


def _empty_term(folder: Path) -> Term:
    term = Term(folder.resolve().name)
    if path := _find(folder, "settings"):
        return term.with_settings(read_settings(path.name, file_bytes(path), term.settings))
    return term


def _find(folder: Path, stem: str) -> Path | None:
    found = sorted(
        p for p in folder.iterdir() if p.stem.lower() == stem and p.suffix.lower() in _SUFFIXES
    )
    if len(found) > 1:
        raise RefusalError(f"{folder} has both {found[0].name} and {found[1].name}. Keep one.")
    return found[0] if found else None


def term_files(term: Term) -> dict[str, bytes]:
    """What `read_folder` reads back as the same term, and the schedule."""
    known = [
        p for p in term.proctors if p.availability is not None or term.settings.unanswered_are_free
    ]
    people = [(proctor, term.availability(proctor)) for proctor in known]
    posts = (
        replace(p, site=p.site or term.sites.get(p.key[1], ""), needs=term.kept_seats.get(p.id, ()))
        for p in term.posts
    )
    tables = {
        "exams.csv": clean.exams_table(posts),
        "proctors.csv": clean.proctors_table(term.proctors, rates=own_rates(term)),
        "availability.csv": clean.availability_table(people, list(term.periods)),
        "locked.csv": clean.schedule_table(term, locked_only=True),
        "schedule.csv": clean.schedule_table(term),
    }
    if stated := settings_table(term.settings):
        tables["settings.csv"] = stated
    # Excel garbles accents unless a byte-order mark comes first.
    plain = {name: clean.as_csv(table) for name, table in tables.items()}
    return {name: BOM_UTF8 * (not data.isascii()) + data for name, data in plain.items()}
