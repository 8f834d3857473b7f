from werkzeug import Response

from proctor_local.domain.outlook.problems import Trouble, is_scheduled
from proctor_local.domain.outlook.shortage import why_open
from proctor_local.web.pages import current_problems, page, term, term_screen

screen = term_screen("problems")
# Finding a cause asks about every proctor, so a large term gets them for its first open seats.
_CAUSE_BUDGET = 12_000


@screen.get("/problems")
def listing() -> Response:
    found = current_problems()
    groups = {trouble: [p for p in found if p.trouble is trouble] for trouble in Trouble}
    explained = groups[Trouble.OPEN][: _CAUSE_BUDGET // max(1, len(term().proctors))]
    return page(
        "problems.html",
        groups={trouble: members for trouble, members in groups.items() if members},
        causes={p.post.id: why_open(term(), p.post) for p in explained if p.post},
        Trouble=Trouble,
        scheduled=is_scheduled(term()),
    )
