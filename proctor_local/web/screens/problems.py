"""The Problems page: everything about a term that needs the office's attention, by kind."""

from collections.abc import Sequence

from werkzeug import Response

from proctor_local.domain.outlook.problems import Problem, Trouble, is_scheduled
from proctor_local.domain.outlook.shortage import why_open
from proctor_local.web.other_terms import current_shared_weeks
from proctor_local.web.pages import current_problems, page, term, term_screen

screen = term_screen("problems")
# Finding why a post has open seats checks every proctor against the post. This limit on those
# checks keeps the page quick: in a large term, only the first posts are explained.
_MOST_PROCTOR_CHECKS = 12_000


@screen.get("/problems")
def listing() -> Response:
    """A list for each kind of trouble that the term has, with the causes of open seats."""
    problems = current_problems()
    groups = {}
    for trouble in Trouble:
        members = [problem for problem in problems if problem.trouble is trouble]
        if members:
            groups[trouble] = members
    return page(
        "problems.html",
        groups=groups,
        causes=_causes_by_post(groups.get(Trouble.EMPTY, []) + groups.get(Trouble.OPEN, [])),
        Trouble=Trouble,
        shared_weeks=current_shared_weeks(),
        scheduled=is_scheduled(term()),
    )


def _causes_by_post(open_seat_problems: Sequence[Problem]) -> dict[str, str]:
    """By post id, a sentence on why the post has open seats. Only the first posts get one."""
    most_posts = _MOST_PROCTOR_CHECKS // max(1, len(term().proctors))
    posts = [problem.post for problem in open_seat_problems[:most_posts] if problem.post]
    return {post.id: why_open(term(), post) for post in posts}
