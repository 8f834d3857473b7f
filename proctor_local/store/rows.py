"""Domain objects to table rows (`..._row`), and table rows to domain objects (`..._from`)."""

import hashlib
import json
from dataclasses import asdict
from datetime import date, datetime
from typing import Any

from proctor_local.domain.availability import Availability, Window
from proctor_local.domain.extras import OtherWork, StatedSum
from proctor_local.domain.people import Person, Proctor, ProctorClass
from proctor_local.domain.posts import Exam, Origin, Post, PostRule, Role, Room, SeatBasis, Shift
from proctor_local.domain.records import Attendance, ClosedPayPeriod, Overrun, SentLetter
from proctor_local.domain.sources import Source
from proctor_local.domain.term import Term
from proctor_local.store.codec import (
    from_json,
    identity_json,
    keyword_fields_from_json,
    keyword_fields_to_json,
    to_json,
)
from proctor_local.store.tables import Row

# The fields of `Term` that are stored in the `record` table, each with the class of its items.
# Each item is one record row, and the field's name is that row's `kind`.
RECORD_KINDS: dict[str, type[Any]] = {
    "rooms": Room,
    "post_rules": PostRule,
    "attendance": Attendance,
    "closed_weeks": ClosedPayPeriod,
    "sent": SentLetter,
    "printed": SentLetter,
    "sources": Source,
    "other_work": OtherWork,
    "sums": StatedSum,
    "overruns": Overrun,
}
_RECORD_ID_LENGTH = 24


def term_row(term: Term) -> Row:
    return {"id": term.id, "name": term.name, "settings": to_json(term.settings)}


def record_row(term_id: str, kind: str, record: object) -> Row:
    """The record row for one item of the term's field `kind`.

    The row's id is a hash of the fields that `==` compares, so equal items get the same id.
    """
    digest = hashlib.sha256(f"{kind}{identity_json(record)}".encode()).hexdigest()
    return {
        "term_id": term_id,
        "id": digest[:_RECORD_ID_LENGTH],
        "kind": kind,
        "data": to_json(record),
    }


def record_from(row: Row) -> Any:
    """The item that a record row holds, of the class that the row's kind calls for."""
    return from_json(RECORD_KINDS[row["kind"]], row["data"])


def person_row(person: Person) -> Row:
    return asdict(person)


def proctor_row(term_id: str, proctor: Proctor) -> Row:
    """A proctor's row. The name and contact details are not in it, but in `person_row`."""
    availability = proctor.availability
    return {
        "term_id": term_id,
        "person_id": proctor.id,
        "staff_id": proctor.staff_id,
        "proctor_class": proctor.proctor_class.value,
        "carpool": proctor.carpool,
        "refused": to_json(proctor.refused),
        "head": proctor.head,
        "sae": proctor.sae,
        "max_shifts": proctor.max_shifts,
        "availability": None if availability is None else to_json(availability.windows),
        "left_on": proctor.left_on.isoformat() if proctor.left_on else None,
        "answered_by_hand": to_json(proctor.answered_by_hand.windows),
        "more": keyword_fields_to_json(proctor),
    }


def proctor_from(row: Row, person: Person) -> Proctor:
    """The proctor in a row of the `proctor` table, which refers to `person`."""
    availability = row["availability"]
    return Proctor(
        person=person,
        staff_id=row["staff_id"],
        proctor_class=ProctorClass(row["proctor_class"]),
        carpool=row["carpool"],
        refused=tuple(json.loads(row["refused"])),
        head=row["head"],
        sae=row["sae"],
        max_shifts=row["max_shifts"],
        availability=None if availability is None else _availability_from(availability),
        left_on=date.fromisoformat(row["left_on"]) if row["left_on"] else None,
        answered_by_hand=_availability_from(row["answered_by_hand"]),
        **keyword_fields_from_json(Proctor, _more_column(row)),
    )


def _availability_from(text: str) -> Availability:
    windows = [
        Window(datetime.fromisoformat(start), datetime.fromisoformat(end))
        for start, end in json.loads(text)
    ]
    return Availability(tuple(windows))


def _more_column(row: Row) -> str:
    """A row's `more` column: the JSON of its keyword-only fields. Steps of format 1 lack it."""
    text: str = row.get("more", "{}")
    return text


def post_row(term_id: str, post: Post) -> Row:
    return {
        "term_id": term_id,
        "id": post.id,
        "start": post.start.isoformat(),
        "minutes": post.minutes,
        "building": post.building,
        "room": post.room,
        "role": post.role.value,
        "seats": post.seats,
        "seat_basis": post.seat_basis.value,
        "min_class": post.min_class.value if post.min_class else None,
        "exams": to_json(post.exams),
        "origin": post.origin.value,
        "more": keyword_fields_to_json(post),
    }


def post_from(row: Row) -> Post:
    return Post(
        id=row["id"],
        start=datetime.fromisoformat(row["start"]),
        minutes=row["minutes"],
        building=row["building"],
        room=row["room"],
        role=Role(row["role"]),
        seats=row["seats"],
        seat_basis=SeatBasis(row["seat_basis"]),
        min_class=ProctorClass(row["min_class"]) if row["min_class"] else None,
        exams=from_json(tuple[Exam, ...], row["exams"]),
        origin=Origin(row["origin"]),
        **keyword_fields_from_json(Post, _more_column(row)),
    )


def shift_row(term_id: str, shift: Shift) -> Row:
    return {
        "term_id": term_id,
        "post_id": shift.post_id,
        "person_id": shift.proctor_id,
        "locked": shift.locked,
        "overridden": shift.overridden,
    }


def shift_from(row: Row) -> Shift:
    return Shift(row["person_id"], row["post_id"], row["locked"], row["overridden"])
