"""What the request's term shares with the other terms in the data file."""

from proctor_local.domain.outlook.shared_weeks import SharedWeek, shared_weeks
from proctor_local.web.pages import term
from proctor_local.web.state import store


def current_shared_weeks(who: str = "") -> list[SharedWeek]:
    """The weeks in which work in other terms matters: everyone's, or those of the id `who`."""
    all_terms = [store().term(entry.id) for entry in store().terms()]
    return shared_weeks(term(), all_terms, who)
