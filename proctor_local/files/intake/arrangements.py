from collections.abc import Sequence

from proctor_local.domain.edits.arrangements import post_with_exams
from proctor_local.domain.edits.timetable import with_posts
from proctor_local.domain.posts import Post
from proctor_local.domain.term import Term
from proctor_local.domain.wording.text import listed
from proctor_local.files.report import ReadingReport


def with_arrangements(term: Term, made: Sequence[Post], report: ReadingReport) -> Term:
    """A new list takes the place of the last, for its own courses and perhaps for the rest."""
    made = [post for post in made if not term.has_begun(post.start)]
    courses = {course for post in made for course in post.courses}
    earlier = [
        p for p in term.posts if any(e.extra_time for e in p.exams) and not term.has_begun(p.start)
    ]
    if missing := {e.course for post in earlier for e in post.exams if e.extra_time} - courses:
        options = {"keep": "Keep their posts", "remove": "Cancel their posts"}
        question = f"Unlike the last, this list has nothing for {listed(sorted(missing))}."
        courses |= missing if report.ask("others", question, options, "keep") == "remove" else set()
    posts, new = dict(term.post), {post.key: post for post in made}
    for post in (p for p in term.posts if p in earlier or p.key in new):
        fresh = new.pop(post.key).exams if post.key in new else ()
        named = {exam.course for exam in fresh}
        stay = [
            e
            for e in post.exams
            if e.course not in named and not (e.extra_time and e.course in courses)
        ]
        if stay or fresh:
            posts[post.id] = post_with_exams(post, sorted([*stay, *fresh], key=lambda e: e.course))
        else:
            del posts[post.id]
    return with_posts(term, [*posts.values(), *new.values()])
