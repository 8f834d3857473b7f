"""What is known about a question from its key. Keys are stored, so they must never change."""

import re

from proctor_local.files.cells.dates import find_date
from proctor_local.files.report import Question
from proctor_local.files.tables.matching import NOBODY
from proctor_local.files.tables.value_questions import SKIP

OTHERS_QUESTION = "others"
"""The question of what becomes of the exams, people or arrangements that a file doesn't name.

Each kind of file words it in its own way, and has its own answers.
"""

# The starts of the keys of the questions about one file's rows or dates.
_ONCE_ONLY = (
    "repeat:",
    "returning",
    "date:",
    "date-room:",
    "date-course:",
    "date-start:",
    "date-sitting:",
    "times:",
    "sheet",
    "encoding",
    "year",
    OTHERS_QUESTION,
    "by-hand",
    "blanks",
    "numbers",
    "cancelled:",
    "struck",
    "trial",
    "rate-from",
    "hidden",
    "midnight",
    "locked",
    "lone-names",
    "person:new",
)
_ABOUT_A_ROW = re.compile(r"person:.*\d")
# The starts of the keys of the questions about the office's words, whatever file they stand in.
_ABOUT_WORDS = ("month:", "word:", "words:", "value:", "person:", "room:")
# The starts of the keys of the questions whose default is seldom wrong, or shows in the picture.
_ROUTINE = (
    "rooms",
    "same-room",
    "exam:",
    "date",
    "year",
    "encoding",
    "maybe",
    "repeat:",
    "blanks",
)


def is_routine(question: Question) -> bool:
    """Whether a question with an answer or a default needs no attention, and can be folded away."""
    if question.key == "sheet":
        return not question.assumed or question.answer != "*"
    return not question.assumed or question.key.startswith(_ROUTINE)


def holds_for_later_files(key: str, answer: str) -> bool:
    """Whether an answer can be used again. One that is a date, or that leaves rows out, can't."""
    if key.startswith(_ONCE_ONLY) or _ABOUT_A_ROW.fullmatch(key):
        return False
    return not is_about_words(key) or not (answer in (SKIP, NOBODY) or find_date(answer))


def is_about_words(key: str) -> bool:
    """Whether a question is about what a word or name means, rather than about a file's layout."""
    return key.startswith(_ABOUT_WORDS)
