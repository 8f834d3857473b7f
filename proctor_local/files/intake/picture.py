"""A picture of what was read from a file, from which to see at a glance whether it is right."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date, datetime, time
from decimal import Decimal
from typing import Any

from proctor_local.domain.people import Proctor, ProctorClass
from proctor_local.domain.posts import Post, Role, Shift
from proctor_local.domain.term import Term
from proctor_local.domain.wording.style import day_and_clock, duration
from proctor_local.domain.wording.text import compact, counted, listed, natural_order
from proctor_local.files.availability.answers import Answer
from proctor_local.files.reading import Kind, Reading

# With more distinct start times than this, they don't fit side by side.
_MOST_COLUMNS = 8
_MOST_NAMED = 24
_PEOPLE_SHOWN = 3
_LONGEST_HEADER = 40
_NONE_READ = "None were read"


@dataclass(frozen=True)
class Picture:
    """A few words on each period, and some facts about the whole file."""

    periods: Mapping[datetime, str] = field(default_factory=dict)
    facts: Mapping[str, str] = field(default_factory=dict)
    """Each fact, by its label."""

    @property
    def starts(self) -> list[time]:
        """The start times that head the columns. Empty if there are too many for columns."""
        starts = sorted({period.time() for period in self.periods})
        return starts if len(starts) <= _MOST_COLUMNS else []

    @property
    def days(self) -> dict[date, dict[time, str]]:
        """The words on each period, by its day and then its start time, both in order."""
        days: dict[date, dict[time, str]] = defaultdict(dict)
        for period, text in sorted(self.periods.items()):
            days[period.date()][period.time()] = text
        return dict(days)


def picture_of(kind: Kind, reading: Reading[Any], term: Term) -> Picture | None:
    """The picture of a reading's records, or None if it has none yet."""
    if not reading.records:
        return None
    picture = _picture_of_records(kind, reading, term)
    layout = reading.layouts[0]
    unused = [
        layout.name_of(c)[:_LONGEST_HEADER] for c in layout.unused_columns if layout.samples(c)
    ]
    if not unused:
        return picture
    return Picture(
        picture.periods, {**picture.facts, "Columns not used": listed(unused, _MOST_NAMED)}
    )


def _picture_of_records(kind: Kind, reading: Reading[Any], term: Term) -> Picture:
    records = reading.records
    if kind is Kind.PROCTORS:
        return _picture_of_people(records, reading.report.rates)
    if kind is Kind.AVAILABILITY:
        return _picture_of_answers(records, term)
    if kind is Kind.SCHEDULE:
        return _picture_of_shifts(records, term)
    if kind is Kind.ARRANGEMENTS:
        return _picture_of_arrangements(records)
    return _picture_of_posts(records)


def warn_if_doubled(before: Term, after: Term) -> list[str]:
    """A warning, if an import adds posts mostly for courses that keep the posts that they had."""
    kept = _courses(p for p in before.posts if p.id in after.post and not before.has_begun(p.start))
    added = _courses(post for post in after.posts if post.id not in before.post)
    doubled = len(kept & added)
    if doubled <= max(len(added), len(kept)) / 2:
        return []
    return [
        f"{counted(doubled, 'course')} in this file would be in the term twice. "
        "If the file replaces an earlier timetable, say so below."
    ]


def _courses(posts: Iterable[Post]) -> set[str]:
    return {
        compact(course) for post in posts if post.role is Role.REGULAR for course in post.courses
    }


def _picture_of_posts(posts: Sequence[Post]) -> Picture:
    rooms = Counter(post.start for post in posts)
    seats: Counter[datetime] = Counter()
    for post in posts:
        seats[post.start] += post.seats
    periods = {
        start: f"{counted(count, 'room')}, {counted(seats[start], 'seat')}"
        for start, count in rooms.items()
    }
    places = sorted({post.place for post in posts}, key=natural_order)
    students = sum(post.students or 0 for post in posts)
    lengths = sorted({post.minutes for post in posts})
    courses = sorted({course for post in posts for course in post.courses}, key=natural_order)
    facts = {
        counted(len(places), "room"): listed(places, _MOST_NAMED),
        counted(len(courses), "course"): listed(courses) or _NONE_READ,
        "Lengths": listed(map(duration, lengths), _MOST_NAMED),
        "Students": f"{students:,}" if students else _NONE_READ,
    }
    return Picture(periods, facts)


def _picture_of_arrangements(posts: Sequence[Post]) -> Picture:
    picture = _picture_of_posts(posts)
    needs = Counter(need for post in posts for exam in post.exams for need in exam.needs)
    facts = {
        "Alone in a room": counted(sum(post.students == 1 for post in posts), "student"),
        "Helpers": listed(f"{need} ({count})" for need, count in needs.items()) or _NONE_READ,
    }
    return Picture(picture.periods, {**picture.facts, **facts})


def _picture_of_people(people: Sequence[Proctor], rates: Mapping[str, Decimal]) -> Picture:
    groups = {each.label: [p for p in people if p.proctor_class is each] for each in ProctorClass}
    groups["Head proctors"] = [proctor for proctor in people if proctor.head]
    groups["SAE proctors"] = [proctor for proctor in people if proctor.sae]
    groups["No e-mail address"] = [proctor for proctor in people if not proctor.person.email]
    facts = {
        f"{label}: {len(group):,}": listed((proctor.name for proctor in group), _MOST_NAMED // 2)
        for label, group in groups.items()
        if group
    }
    details = {
        "Ids": [proctor.staff_id for proctor in people],
        "Phones": [proctor.person.phone for proctor in people],
        "Hourly rates": [f"{rate:.2f}" for rate in rates.values()],
        "Shift limits": [str(each.max_shifts) for each in people if each.max_shifts is not None],
        "Most hours a week": [f"{p.max_hours_week:g}" for p in people if p.max_hours_week],
    }
    for label, values in details.items():
        if stated := list(filter(None, values)):
            facts[f"{label}: {len(stated):,}"] = listed(dict.fromkeys(stated), _PEOPLE_SHOWN)
    return Picture(facts=facts)


def _picture_of_answers(answers: Sequence[Answer], term: Term) -> Picture:
    days = {day for answer in answers for day in answer.days}
    periods = {}
    for start in term.periods:
        if start.date() in days:
            if_needed = sum(answer.if_needed.contains(start) for answer in answers)
            free = sum(answer.free.free_at(start) for answer in answers) - if_needed
            periods[start] = f"{free:,} free" + (f", {if_needed:,} if needed" if if_needed else "")
    answered = sum(not answer.implied for answer in answers)
    people = counted(len(term.proctors), "proctor")
    facts = {"Answers": f"From {answered:,} of the term's {people}"}
    for answer in answers[:_PEOPLE_SHOWN]:
        facts[answer.proctor.name] = _describe_answer(answer, list(periods))
    return Picture(periods, facts)


def _describe_answer(answer: Answer, starts: list[datetime]) -> str:
    """Names the periods in which someone is free, or the others if those are fewer."""
    free = [start for start in starts if answer.free.free_at(start)]
    not_free = [start for start in starts if start not in free]
    if not (free and not_free):
        return "Always free" if free else "Never free"
    if len(free) <= len(not_free):
        return f"Free on {listed(map(day_and_clock, free), _MOST_COLUMNS)}"
    return f"Not free on {listed(map(day_and_clock, not_free), _MOST_COLUMNS)}"


def _picture_of_shifts(shifts: Sequence[Shift], term: Term) -> Picture:
    filled = Counter(term.post[shift.post_id].start for shift in shifts)
    days = {start.date() for start in filled}
    periods = {
        start: f"{filled[start]:,} of {counted(sum(post.seats for post in posts), 'seat')}"
        for start, posts in term.periods.items()
        if start.date() in days
    }
    people = counted(len({shift.proctor_id for shift in shifts}), "person", "people")
    return Picture(periods, {"Shifts": f"{len(shifts):,}, for {people}"})
