"""Domain objects to table rows, and back."""

import hashlib
import json
from collections.abc import Iterable
from dataclasses import asdict
from datetime import date, datetime
from typing import Any

from proctor_local.domain.availability import Availability, Window
from proctor_local.domain.extras import OtherWork, StatedSum
from proctor_local.domain.people import Person, Proctor, ProctorClass
from proctor_local.domain.posts import Exam, Origin, Post, PostRule, Role, Room, SeatBasis, Shift
from proctor_local.domain.records import Attendance, ClosedPayPeriod, SentLetter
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

# The term's collections that are stored whole, a record a row, by the name of the term's field.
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
}


def term_row(term: Term) -> Row:
    return {"id": term.id, "name": term.name, "settings": to_json(term.settings)}


def record_row(term_id: str, kind: str, record: object) -> Row:
    digest = hashlib.sha256(f"{kind}{identity_json(record)}".encode()).hexdigest()[:24]
    return {"term_id": term_id, "id": digest, "kind": kind, "data": to_json(record)}


def record_from(row: Row) -> Any:
    return from_json(RECORD_KINDS[row["kind"]], row["data"])


def person_row(person: Person) -> Row:
    return asdict(person)


def proctor_row(term_id: str, proctor: Proctor) -> Row:
    free = proctor.availability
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
        "availability": None if free is None else to_json(free.windows),
        "left_on": proctor.left_on and proctor.left_on.isoformat(),
        "answered_by_hand": to_json(proctor.answered_by_hand.windows),
        "more": keyword_fields_to_json(proctor),
    }


def proctor_from(row: Row, person: Person) -> Proctor:
    free = row["availability"]
    return Proctor(
        person=person,
        staff_id=row["staff_id"],
        proctor_class=ProctorClass(row["proctor_class"]),
        carpool=row["carpool"],
        refused=tuple(json.loads(row["refused"])),
        head=row["head"],
        sae=row["sae"],
        max_shifts=row["max_shifts"],
        availability=None if free is None else _availability_from(json.loads(free)),
        left_on=row["left_on"] and date.fromisoformat(row["left_on"]),
        answered_by_hand=_availability_from(json.loads(row["answered_by_hand"])),
        **keyword_fields_from_json(Proctor, row.get("more", "{}")),
    )


def _availability_from(pairs: Iterable[list[str]]) -> Availability:
    return Availability(tuple(Window(*map(datetime.fromisoformat, pair)) for pair in pairs))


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
        "min_class": post.min_class and post.min_class.value,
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
        min_class=row["min_class"] and ProctorClass(row["min_class"]),
        exams=from_json(tuple[Exam, ...], row["exams"]),
        origin=Origin(row["origin"]),
        **keyword_fields_from_json(Post, row.get("more", "{}")),
    )


def shift_row(term_id: str, shift: Shift) -> Row:
    ids = {"term_id": term_id, "post_id": shift.post_id, "person_id": shift.proctor_id}
    return {**ids, "locked": shift.locked, "overridden": shift.overridden}


def shift_from(row: Row) -> Shift:
    return Shift(row["person_id"], row["post_id"], row["locked"], row["overridden"])
