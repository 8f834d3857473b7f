"""From a roster made by hand to the term's shifts. Broken rules are kept, for Problems to show."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from datetime import datetime
from typing import NamedTuple

from proctor_local.domain.edits.places import in_known_rooms
from proctor_local.domain.edits.staff import unused_staff_ids
from proctor_local.domain.people import Person, Proctor
from proctor_local.domain.posts import Post, Role, Shift
from proctor_local.domain.settings import DayPart
from proctor_local.domain.term import Term
from proctor_local.domain.wording.style import day_and_clock
from proctor_local.domain.wording.text import compact, counted, fold, listed
from proctor_local.files.availability.columns import AvailabilityLayout
from proctor_local.files.cells import words
from proctor_local.files.cells.calendar_reader import choose_calendar
from proctor_local.files.cells.dates import WrittenDate, find_date
from proctor_local.files.cells.rooms import RoomNames
from proctor_local.files.cells.times import ClockSpan, read_span, without_date
from proctor_local.files.cells.values import is_blank, is_yes_or_no, read_yes_or_no, whole_name
from proctor_local.files.cells.when import Slot, read_when, start_of
from proctor_local.files.opening.limits import FileError
from proctor_local.files.report import ReadingReport, ValueFault
from proctor_local.files.roster.columns import names_in
from proctor_local.files.tables.layout import Row, RowFault, is_remark
from proctor_local.files.tables.matching import Directory, Identity, ask_which_person, name_key
from proctor_local.files.timetable.exam_times import date_key
from proctor_local.files.timetable.reader import carry_down

_ROLE_MARK = re.compile(r" ?[(\[]([^()\[\]]+)[)\]]$")


class _Duty(NamedTuple):
    """One person's shift, as written."""

    row: Row
    who: Identity
    day: WrittenDate | None
    slot: Slot
    building: str
    room: str
    role: Role | None
    course: str = ""


def _marked(text: str) -> tuple[str, Role | None]:
    """ "Gym (head)" or "Ann Lee (chief)"."""
    mark = _ROLE_MARK.search(text)
    role = mark and words.ROLES.get(fold(mark[1]))
    return (text[: mark.start()], role) if mark and role else (text, None)


def _in_a_grid(row: Row, layout: AvailabilityLayout) -> Iterator[_Duty]:
    for column, when in layout.whens.items():
        cell = row.cells[column].replace("\n", " ")
        if (
            any(Identity.of(row))
            and not is_blank(cell)
            and (not is_yes_or_no(cell) or read_yes_or_no(cell))
        ):
            place, role = _marked("" if is_yes_or_no(cell) else cell)
            yield _Duty(row, Identity.of(row), when.date, when.slot, "", place, role)


def _in_a_list(row: Row, known: Directory) -> Iterator[_Duty]:
    day = find_date(row[date_key(row)])
    if day is None and ("date" in row.columns or not row["course"]):
        raise row.fault("date", "is not a date")
    text = without_date(row["start"]) or (day.rest if day else "")
    part = read_when(text).slot
    slot = (
        part
        if isinstance(part, DayPart) or not text
        else row.read("start", lambda _: read_span(text))
    )
    role = words.meaning_in(fold(row["role"]), words.ROLES)
    duty = _Duty(
        row, Identity.of(row), day, slot, row["building"], row.raw("room"), role, row["course"]
    )
    if any(duty.who) and duty.who.name != "[open seat]":
        yield duty
    for column in (c for c, key in row.layout.columns.items() if key == "people"):
        heading = words.meaning_in(fold(row.layout.headers[column]), words.ROLES)
        for name, own in map(_marked, names_in(row.cells[column], known)):
            stated = own or role or (None if heading is Role.REGULAR else heading)
            yield duty._replace(
                who=Identity(name * name.isalnum(), whole_name(name), ""), role=stated
            )


class _Places:
    def __init__(self, term: Term, duties: Sequence[_Duty], report: ReadingReport) -> None:
        self._term, self._report = term, report
        self._calendar = choose_calendar((d.day for d in duties if d.day), term.days, None, report)
        self._names = RoomNames((), ((p.building, p.room) for p in term.posts), report)
        self._taken: Counter[str] = Counter()

    def _at_the_time(self, duty: _Duty) -> list[Post]:
        term, slot = self._term, duty.slot
        if duty.day is None:
            return [p for p in term.posts if compact(duty.course) in map(compact, p.courses)]
        try:
            day = self._calendar.read(duty.day)
        except ValueFault as why:
            raise duty.row.fault_at(duty.row.columns.get("date"), duty.day.text, str(why)) from why
        starts = term.days.get(day, [])
        if isinstance(slot, ClockSpan):
            start = start_of(day, slot)
            # A roster may give the time to report.
            starts = [s for s in starts if s == start] or [
                s for s in starts if term.settings.report_time.before(s) == start
            ]
        elif slot:
            starts = [start for start in starts if term.settings.day_part(start) is slot]
        return [post for start in starts for post in term.periods[start]]

    def _named(self, posts: list[Post], building: str, room: str) -> list[Post]:
        written = Post(datetime.min, 0, building or room, room if building else "")
        (renamed,) = in_known_rooms(self._term, [written])
        names = {compact(written.place), compact(renamed.place)}
        by_room = [post for post in posts if compact(post.room) in names]
        return [post for post in posts if compact(post.place) in names] or by_room * (
            len({p.place for p in by_room}) == 1
        )

    def _in_the_place(self, duty: _Duty, posts: list[Post]) -> list[Post]:
        name = f"{duty.building} {duty.room}".strip()
        by_course = [p for p in posts if compact(duty.course or name) in map(compact, p.courses)]
        if found := self._named(posts, duty.building, duty.room) or (
            by_course if not duty.course or not name else []
        ):
            return found
        if (role := words.ROLES.get(fold(name))) and (
            found := [p for p in posts if p.role is role]
        ):
            return found
        several = (
            [
                self._named(posts, *place)
                for place in self._names.rooms_in((duty.building, duty.room))
            ]
            if name
            else []
        )
        if several and all(several):
            return [post for each in several for post in each]
        places = dict.fromkeys(post.place for post in posts)
        if not name and len(places) == 1:
            return posts
        when = day_and_clock(posts[0].start)
        question = (
            f"Which room is “{name}” on {when}?"
            if name
            else f"Where does {duty.who} work on {when}?"
        )
        options = {place: place for place in places} | {"none": "None of these: leave them out"}
        key = f"date-room:{name or duty.who} {posts[0].start:%Y-%m-%d %H:%M}"
        # An answer about a name holds wherever that room is in use.
        earlier = (
            q.answer
            for k, q in self._report.questions.items()
            if name and k.startswith(f"date-room:{name} 2")
        )
        answer = next((a for a in earlier if a is None or a in places), "")
        answer = self._report.ask(key, question, options) if answer == "" else answer
        return [post for post in posts if post.place == answer]

    def post_for(self, duty: _Duty) -> Post | None:
        if not (posts := self._at_the_time(duty)):
            raise duty.row.fault_at(
                None, "", f"the term has no exam when {duty.who} is down to work"
            )
        there = self._in_the_place(duty, posts)
        buildings = {post.key[1] for post in there}
        leading = [p for p in posts if p.role is duty.role and not p.room and p.key[1] in buildings]
        there = [post for post in there if post.role is duty.role] or leading or there
        there.sort(
            key=lambda post: (self._taken[post.id] >= post.seats, post.role is not Role.REGULAR)
        )
        self._taken.update(post.id for post in there[:1])
        return there[0] if there else None


def _people(
    duties: Sequence[_Duty], term: Term, report: ReadingReport
) -> dict[Identity, Proctor | None]:
    known, strangers = Directory(term.proctors), {}
    found: dict[Identity, Proctor | None] = {}
    for who, row in {duty.who: duty.row for duty in reversed(duties)}.items():
        by_id, by_name = known.with_id(who), known.with_name(who) or known.with_initials(who)
        among = by_id or known.with_email(who) or by_name
        among = among + by_name if by_id and by_name and by_id[0] not in by_name else among
        if len(among) == 1:
            found[who] = among[0]
        elif among := among or known.resembling(who):
            found[who] = ask_which_person(row, who, among, "Someone else", report, key=str(who))
        asked = report.questions.get(f"person:{who}")
        if found.get(who) is None and (asked is None or asked.answer):
            strangers[who] = name_key(str(who))
    names = {key: whole_name(str(who)) for who, key in strangers.items()}
    how_many = counted(len(names), "name is", "names are")
    question = f"{how_many} nobody in this term: {listed(sorted(names.values()), 12)}."
    options = {"add": "Add them as proctors", "none": "Leave their shifts out"}
    if names and report.ask("person:new", question, options) == "add":
        added = {
            k: Proctor(Person(name), new)
            for (k, name), new in zip(names.items(), unused_staff_ids(term), strict=False)
        }
        report.newcomers += added.values()
        found |= {who: added[key] for who, key in strangers.items()}
    return found


def _duties(layout: AvailabilityLayout, known: Directory, report: ReadingReport) -> Iterator[_Duty]:
    if not layout.has("id", "name", "surname", "email", "people"):
        raise FileError("no column of proctors' names was found. Say which columns hold them.")
    if not (layout.whens or layout.has("date", "start", "course")):
        raise FileError("no dates were found, in the header or in a column.")
    rows, heading = [], ""
    for row in layout.rows(report):
        if layout.whens or not is_remark(row.cells):
            row.supplied |= (
                {"date": heading} if heading and not find_date(row[date_key(row)]) else {}
            )
            rows.append(row)
        elif find_date(row.summary):
            heading = row.summary
    carry_down([] if layout.whens else rows, report)
    for row in rows:
        try:
            yield from _in_a_grid(row, layout) if layout.whens else _in_a_list(row, known)
        except RowFault as error:
            report.faults.append(error.fault)


def read_roster(
    layouts: Sequence[AvailabilityLayout], term: Term, report: ReadingReport
) -> list[Shift]:
    if not term.posts:
        raise FileError("the term has no exams yet. Import the timetable first.")
    duties = [d for layout in layouts for d in _duties(layout, Directory(term.proctors), report)]
    people, places = _people(duties, term, report), _Places(term, duties, report)
    shifts: dict[Shift, None] = {}
    faulty = set()
    for duty in duties:
        try:
            proctor = people.get(duty.who)
            post = proctor and places.post_for(duty)
        except RowFault as error:
            report.faults += [error.fault] * (duty.row.where not in faulty)
            faulty.add(duty.row.where)
            continue
        if proctor and post:
            shifts[Shift(proctor.id, post.id)] = None
            report.used.add(duty.row.where)
        else:
            report.leave_out(
                duty.row.where,
                str(duty.who),
                "no such room" if proctor else "not one of this term's proctors",
            )
    return list(shifts)
