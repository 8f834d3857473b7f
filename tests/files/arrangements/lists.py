"""A term with two exams at one time, and a short way to read a list of students for it."""

from proctor_local.domain.posts import Exam
from proctor_local.files.reading import read_arrangements
from proctor_local.files.report import Choices
from tests.builders import at, post, term

TERM = term(
    [],
    [
        post("a", at(0, 9), building="Great Hall", room="1", exams=(Exam("LAW 1", 180),)),
        post("b", at(0, 9), 120, room="2", exams=(Exam("BIO 2", 120),)),
    ],
)


def reading_of(text, answers=None):
    return read_arrangements("list", text.encode(), TERM, Choices(answers or {}))


def posts_of(text, answers=None):
    """Each post's place, length and students."""
    posts = reading_of(text, answers).accepted()
    return sorted((each.place, each.minutes, each.students) for each in posts)


def only_open_question(text):
    (question,) = reading_of(text).report.unanswered
    return question.key
