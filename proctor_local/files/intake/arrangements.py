"""What a list of special arrangements does to a term that may have had an earlier list."""

from collections.abc import Sequence

from proctor_local.domain.edits.arrangements import post_with_exams
from proctor_local.domain.edits.timetable import with_posts
from proctor_local.domain.posts import Exam, Post
from proctor_local.domain.term import Term
from proctor_local.domain.wording.text import listed
from proctor_local.files.intake.question_keys import OTHERS_QUESTION
from proctor_local.files.report import ReadingReport


def with_arrangements(term: Term, sae_posts: Sequence[Post], report: ReadingReport) -> Term:
    """The term with the SAE posts of a new list. Posts that have begun are not touched.

    The list replaces earlier arrangements for its own courses. If there are arrangements for other
    courses, the user is asked whether to cancel them.
    """
    coming = [post for post in sae_posts if not term.has_begun(post.start)]
    earlier = [p for p in term.posts if _arranged_courses(p) and not term.has_begun(p.start)]
    replaced_courses = _courses_to_replace(coming, earlier, report)
    posts = dict(term.post)
    not_in_term = {post.key: post for post in coming}
    for post in term.posts:
        listed_post = not_in_term.pop(post.key, None)
        if listed_post is None and post not in earlier:
            continue
        new_exams = listed_post.exams if listed_post else ()
        if exams := _merge_exams(post.exams, new_exams, replaced_courses):
            posts[post.id] = post_with_exams(post, exams)
        else:
            del posts[post.id]
    return with_posts(term, [*posts.values(), *not_in_term.values()])


def _courses_to_replace(new: list[Post], earlier: list[Post], report: ReadingReport) -> set[str]:
    """The new list's courses, and those of earlier lists too if the user cancels their posts."""
    courses = {course for post in new for course in post.courses}
    missing = {course for post in earlier for course in _arranged_courses(post)} - courses
    options = {"keep": "Keep their posts", "remove": "Cancel their posts"}
    question = f"Unlike the last, this list has nothing for {listed(sorted(missing))}."
    if missing and report.ask(OTHERS_QUESTION, question, options, "keep") == "remove":
        return courses | missing
    return courses


def _arranged_courses(post: Post) -> list[str]:
    """The courses of a post's exams that came from a list. Only such exams have `extra_time`."""
    return [exam.course for exam in post.exams if exam.extra_time]


def _merge_exams(
    old: Sequence[Exam], new: Sequence[Exam], replaced_courses: set[str]
) -> list[Exam]:
    """A post's new exams, and the old ones that the list doesn't replace, sorted by course."""
    new_courses = {exam.course for exam in new}
    kept = []
    for exam in old:
        is_outdated = bool(exam.extra_time) and exam.course in replaced_courses
        if exam.course not in new_courses and not is_outdated:
            kept.append(exam)
    return sorted([*kept, *new], key=lambda exam: exam.course)
