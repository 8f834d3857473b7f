"""Domain objects to table rows, and back."""

import json
from collections.abc import Iterable
from dataclasses import asdict, replace
from datetime import datetime, time
from typing import Any

from proctor_local.domain.availability import Availability, Window
from proctor_local.domain.people import Person, Proctor, ProctorClass
from proctor_local.domain.posts import Exam, Post, Role, SeatBasis, Shift
from proctor_local.domain.settings import ByClass, Preset, Settings, Weights
from proctor_local.domain.term import Term
from proctor_local.store.tables import Row


def to_json(value: Any) -> str:
    return json.dumps(value, default=lambda moment: moment.isoformat(), separators=(",", ":"))


def term_row(term: Term) -> Row:
    return {"id": term.id, "name": term.name, "settings": to_json(asdict(term.settings))}


def settings_from(text: str) -> Settings:
    """A setting that the file predates takes its default."""
    stored = json.loads(text)
    weights = {
        name: ByClass(**value) if isinstance(value, dict) else value
        for name, value in stored["weights"].items()
    }
    return replace(
        Settings(**stored),
        preset=Preset(stored["preset"]),
        weights=Weights(**weights),  # type: ignore[arg-type]
        afternoon_starts=time.fromisoformat(stored["afternoon_starts"]),
        evening_starts=time.fromisoformat(stored["evening_starts"]),
    )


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
        "exams": to_json([vars(exam) for exam in post.exams]),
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
        exams=tuple(Exam(**exam) for exam in json.loads(row["exams"])),
    )


def shift_row(term_id: str, shift: Shift) -> Row:
    ids = {"term_id": term_id, "post_id": shift.post_id, "person_id": shift.proctor_id}
    return {**ids, "locked": shift.locked}


def shift_from(row: Row) -> Shift:
    return Shift(row["person_id"], row["post_id"], row["locked"])
