"""Reading the exams that one cell lists, as in "BIO 200 (45), BIO 201 (30)"."""

import re

from proctor_local.domain.wording.text import fold
from proctor_local.files.cells.times import read_length
from proctor_local.files.cells.values import readable_by
from proctor_local.files.opening.limits import MAX_NAME_LENGTH
from proctor_local.files.report import ReadingReport
from proctor_local.files.timetable.columns import COURSE_CODE

_STUDENTS = re.compile(r"\((\d{1,4})\)")
_NUMBER_AND_WORD = re.compile(r"\((\d{1,4}) ?([^\W\d]{2,}\.?)\)")
_is_length = readable_by(read_length)


def exams_in(text: str, report: ReadingReport) -> list[dict[str, str]]:
    """The course and students of each exam in a cell, by their meanings' keys."""
    text = _NUMBER_AND_WORD.sub(lambda found: _as_bare_count(found, report), text)
    # The parts alternate between a course and its count, and end with whatever text is left.
    *counted, left_over = (part.lstrip(" ,;/+&").rstrip() for part in _STUDENTS.split(text))
    exams = [
        {"course": course, "students": students}
        for course, students in zip(counted[::2], counted[1::2], strict=True)
    ]
    if not exams or has_course_code(left_over):
        exams.append({"course": left_over})
    return exams


def has_course_code(text: str) -> bool:
    return bool(COURSE_CODE.search(text[:MAX_NAME_LENGTH]))


def _as_bare_count(found: re.Match[str], report: ReadingReport) -> str:
    """Gives "(45)" for "(45 students)" in any language, if the user says that it counts them."""
    number, word = found.groups()
    if _is_length(f"{number} {word}"):
        return found[0]
    question = f"Is “{number} {word}” the number of students?"
    answer = report.ask(f"word:students:{fold(word)}", question, {"yes": "Yes", "no": "No"})
    return f"({number})" if answer == "yes" else found[0]
