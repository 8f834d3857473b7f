from werkzeug import Response

from proctor_local.domain.outlook.fairness import Load
from proctor_local.domain.people import PART_TIME_CLASSES
from proctor_local.domain.score.penalties import LABELS, PENALISED
from proctor_local.domain.score.workload import Count, fair_shares, tally
from proctor_local.web.pages import page, term, term_screen

screen = term_screen("fairness")


@screen.get("/fairness")
def overview() -> Response:
    current, loads = term(), []
    for who, share in fair_shares(current).items():
        counts = tally(current.settings, current.duties[who])
        loads.append(
            Load(current.proctor[who], counts[Count.SHIFTS], share, [counts[c] for c in PENALISED])
        )
    loads.sort(key=lambda load: (-load.share, load.proctor.name))
    classes = {
        name: [n for n in loads if n.proctor.proctor_class is name] for name in PART_TIME_CLASSES
    }
    return page(
        "fairness.html",
        classes={name: members for name, members in classes.items() if members},
        most=max((max(load.shifts, load.share) for load in loads), default=0),
        counts=[LABELS[count] for count in PENALISED],
    )
