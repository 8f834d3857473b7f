"""Why seats are open, and what would fill them: hiring, or asking people about more times."""

from collections import Counter, defaultdict, deque
from collections.abc import Collection, Sequence
from dataclasses import KW_ONLY, dataclass
from datetime import datetime
from typing import NamedTuple

from proctor_local.domain.availability import Window
from proctor_local.domain.people import Proctor
from proctor_local.domain.posts import Post
from proctor_local.domain.rules.book import OVERLAP
from proctor_local.domain.rules.checking import objections
from proctor_local.domain.rules.shapes import Case, Gate, HardRule, Rule
from proctor_local.domain.term import Term
from proctor_local.domain.wording.text import Phrase, counted, fold, listed

_MOST_OBSTACLES_LISTED = 20
_COULD_TAKE_IT = Phrase("person is free and could take it", "people are free and could take it")


@dataclass(frozen=True)
class HiringPlan:
    """How many rookies to hire for a term's open seats, and which seats hiring wouldn't fill."""

    open_without: int
    """The open seats of the best schedule that was found without hiring."""
    rookies: tuple[tuple[Window, ...], ...]
    """For each rookie to hire, the times at which they must be free."""
    beyond_rookies: tuple[tuple[Post, int], ...]
    """Each post that is still short once the rookies are hired, with its number of open seats."""
    _: KW_ONLY
    rule_costs: tuple[str, ...] = ()
    """Sentences that say how many more seats could be filled without each of the office's rules."""
    empty_without: int = 0
    """The rooms that have no proctor if nobody is hired. The classic preset doesn't count them."""
    empty_with: int = 0
    """The rooms that still have no proctor once the rookies are hired."""
    proof: str = ""
    """Sentences on what is proven about the coverage if nobody is hired."""
    is_proven: bool = False
    """Whether `open_without` and `empty_without` are proven to be the fewest."""

    @property
    def open_with(self) -> int:
        """How many seats stay open if the rookies are hired."""
        return sum(seats for _, seats in self.beyond_rookies)


class PersonToPhone(NamedTuple):
    """A proctor to ask about more times, and the periods in which their yes would fill a seat."""

    proctor: Proctor
    periods: list[datetime]


def why_open(term: Term, post: Post) -> str:
    """A sentence or two for the office about why an open seat at the post has nobody in it."""
    explanation = _describe_those_free(term, post)
    unasked = sum(1 for proctor in term.proctors if _is_yet_to_be_asked(term, proctor, post))
    if unasked:
        people_have = counted(unasked, "person has", "people have")
        explanation += f" {people_have} not been asked about that day."
    return explanation


def _is_yet_to_be_asked(term: Term, proctor: Proctor, post: Post) -> bool:
    """Whether the proctor hasn't offered the post's start, and was never asked about that day.

    False for anyone who has left or is leaving.
    """
    if proctor.left_on or not proctor.not_asked.contains(post.start):
        return False
    return not term.offered(proctor).free_at(post.start)


def _describe_those_free(term: Term, post: Post) -> str:
    """A sentence on the proctors who are free at the post's start: what stops them, if anything."""
    free = _others_free_at_start(term, post)
    if not free:
        return "Nobody else is free then."

    beside = term.proctors_at(post)
    stopped: list[tuple[HardRule, Case]] = []
    for proctor in free:
        case = Case(term, proctor, post, term.duties[proctor.id], beside)
        rule = _main_rule_against(case)
        if rule is not None:
            stopped.append((rule, case))

    able = len(free) - len(stopped)
    if able:
        return f"{_COULD_TAKE_IT.after_count(able)}."
    if all(rule is OVERLAP for rule, _ in stopped):
        return "Nobody else is free then: everyone who offered is working in another room."
    obstacles = Counter(rule.obstacle_in(case) for rule, case in stopped)
    parts = [obstacle.after_count(people) for obstacle, people in obstacles.most_common()]
    return f"Of those free then, {listed(parts, most=_MOST_OBSTACLES_LISTED)}."


def _others_free_at_start(term: Term, post: Post) -> list[Proctor]:
    return [
        proctor
        for proctor in term.proctors
        if term.availability(proctor).free_at(post.start) and not term.shift(proctor.id, post.id)
    ]


def _main_rule_against(case: Case) -> HardRule | None:
    """The rule that best explains why the proctor can't hold the post, or None if they can.

    A `Gate`, which bars the proctor whatever the schedule, is preferred to a more serious rule. It
    would mislead to say that someone is in another room, if they couldn't take this seat anyway.
    """
    broken = objections(case.term, case.proctor, case.post, case.others, beside=case.beside)
    for breach in broken:
        if isinstance(breach.definition, Gate):
            return breach.definition
    return broken[0].definition if broken else None


def people_to_phone(term: Term, over: Collection[datetime] = ()) -> list[PersonToPhone]:
    """The proctors who would fill a seat if they said yes to one more period.

    Whoever could help in the most periods comes first. `over` has the periods that are past, which
    are ignored. So is anyone who has left or is leaving.
    """
    periods_by_proctor = defaultdict(list)
    for period, posts in term.periods.items():
        if period not in over:
            for proctor in _worth_asking(term, posts):
                periods_by_proctor[proctor.id].append(period)
    people = [
        PersonToPhone(term.proctor[proctor_id], periods)
        for proctor_id, periods in periods_by_proctor.items()
    ]
    return sorted(people, key=lambda person: (-len(person.periods), fold(person.proctor.name)))


def _worth_asking(term: Term, posts: Sequence[Post]) -> list[Proctor]:
    """The proctors who aren't free for all of one period's `posts`, and would help if they were."""
    useful_posts = _posts_where_help_fills_a_seat(term, posts)
    if not useful_posts:
        return []
    whole_period = max(posts, key=lambda post: post.minutes).window
    found = []
    for proctor in term.proctors:
        if proctor.left_on or term.availability(proctor).covers(whole_period):
            continue
        if any(_lacks_only_availability(term, proctor, post) for post in useful_posts):
            found.append(proctor)
    return found


def _lacks_only_availability(term: Term, proctor: Proctor, post: Post) -> bool:
    broken = objections(term, proctor, post, term.duties[proctor.id])
    return [breach.rule for breach in broken] == [Rule.AVAILABLE]


def _posts_where_help_fills_a_seat(term: Term, posts: Sequence[Post]) -> list[Post]:
    """The posts of one period at which one more proctor would mean one open seat fewer.

    They are the posts with an open seat, and the full posts from which a proctor could change rooms
    to such a post, directly or by a chain of such changes.
    """
    useful = [post for post in posts if term.open_at(post)]
    remaining = [post for post in posts if not term.open_at(post)]
    targets = deque(useful)
    while targets:
        target = targets.popleft()
        could_send = [post for post in remaining if _could_send_someone(term, post, target)]
        for post in could_send:
            remaining.remove(post)
            useful.append(post)
            targets.append(post)
    return useful


def _could_send_someone(term: Term, post: Post, target: Post) -> bool:
    """Whether some unlocked proctor at `post` could move to `target` without breaking a rule."""
    for shift in term.staff[post.id]:
        proctor = term.proctor[shift.proctor_id]
        if shift.locked or not term.may_hold(proctor, target):
            continue
        others = [duty for duty in term.duties[proctor.id] if duty is not post]
        if not objections(term, proctor, target, others):
            return True
    return False
