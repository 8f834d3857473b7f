"""Asking whether an availability file shows when people are free, or when they are not."""

import re

from proctor_local.domain.wording.text import fold
from proctor_local.files.availability.columns import AvailabilityLayout, has_known_headers
from proctor_local.files.cells import words
from proctor_local.files.cells.when import items_of, read_when
from proctor_local.files.report import ReadingReport
from proctor_local.files.tables.layout import is_lone_text
from proctor_local.files.tables.matching import IDENTITY_MEANINGS

_NOT_FREE_WORDS = words.phrases(
    """not available, unavailable, unavailability, not free, cannot, cant, can not, busy, not work,
    indisponible, indisponibilites, pas disponible, nicht verfugbar, no disponible, absence,
    absences, absent, time off, days off, abwesenheit, abwesend, ausencia, ausencias"""
)
_FREE_WORDS = words.phrases(
    """available, availability, free, can, disponible, disponibilite, disponibilites, verfugbar,
    verfugbarkeit, disponibilidad"""
)
_WORD = re.compile(r"[^\W\d]{2,}")
_MOST_WORDS_IN_A_LABEL = 4
# An instruction like "leave blank if not available" doesn't make a file one of absences.
_HOW_TO_SAY_NO = re.compile(
    r"\b(?:blank|empty|no|n) (?:if|when|for|means) (?:\w+ ){0,2}?"
    r"(?:not \w+|unavailable|cannot|cant|busy)"
)


def ask_if_lists_absences(layout: AvailabilityLayout, report: ReadingReport) -> bool:
    """Asks whether the file shows when people are not free. False until the user answers."""
    options = {"free": "When people are free", "not-free": "When people are not free"}
    return report.ask("marks", "What does the file show?", options, _default(layout)) == "not-free"


def settle_empty_times(
    layout: AvailabilityLayout, report: ReadingReport, *, lists_absences: bool
) -> None:
    """Asks what a list's date with no times means, and writes "all day" beside it if it is that."""
    if layout.described or layout.has("answer") or not (layout.has("date") and layout.has("times")):
        return
    (dates, *_) = layout.columns_of("date")
    (times, *_) = layout.columns_of("times")
    rows = [row for row in layout.sheet.rows[layout.header_row :] if not is_lone_text(row)]
    empty = [row for row in rows if not row[times] and read_when(row[dates]).date]
    if not empty or layout.has_any("from", "until"):
        return
    default = "none" if has_known_headers(layout) else None
    if lists_absences:
        default = "all-day"
    question = f"Some rows have a date, but nothing under {layout.name_of(times)}. What is meant?"
    options = {"all-day": "The whole day", "none": "No time on that day"}
    if report.ask("empty-times", question, options, default) == "all-day":
        for row in empty:
            row[times] = "all day"


def _default(layout: AvailabilityLayout) -> str | None:
    """What the title and header say the file shows. By default a grid shows who is free.

    A list could be either. It has no default if it gives reasons, names only whole days, or is
    headed in words that aren't understood.
    """
    heading = fold(" ".join(cell for row in layout.sheet.rows[: layout.header_row] for cell in row))
    if words.mentions(_HOW_TO_SAY_NO.sub("", heading), _NOT_FREE_WORDS):
        return "not-free"
    if layout.described or layout.has("answer"):
        is_plain = words.mentions(heading, _FREE_WORDS) or not _has_unknown_wording(layout)
        return "free" if is_plain else None
    if words.mentions(heading, words.REASONS):
        return None  # People give reasons for being away, seldom for being free.
    if words.mentions(heading, _FREE_WORDS):
        return "free"
    return "free" if has_known_headers(layout) and _names_times_of_day(layout) else None


def _has_unknown_wording(layout: AvailabilityLayout) -> bool:
    """Whether a grid in an unknown language has a title, a legend or a question above its marks."""
    headers = layout.headers
    of_names = [each for each in IDENTITY_MEANINGS if each.key not in ("id", "email")]
    if any(meaning.named_by(header) for header in headers for meaning in of_names):
        return False
    above = layout.sheet.rows[: layout.header_row]
    has_title = any(is_lone_text(row) and row[0] for row in above)
    if has_title and any(headers[column] for column in layout.columns_of("name")):
        return True
    texts = [max(row) for row in layout.sheet.rows[layout.header_row :] if is_lone_text(row)]
    texts += [headers[column] for column in (*layout.described, *layout.columns_of("answer"))]
    return any("?" in text or len(_WORD.findall(text)) > _MOST_WORDS_IN_A_LABEL for text in texts)


def _names_times_of_day(layout: AvailabilityLayout) -> bool:
    if layout.has_any("from", "until") or (layout.has("date") and layout.has("times")):
        return True
    cells = {
        cell for column in layout.columns_of("date", "times") for cell in layout.samples(column)
    }
    return any(read_when(item).slot for cell in cells for item in items_of(cell))
