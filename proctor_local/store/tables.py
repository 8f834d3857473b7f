"""The tables of the current format, as peewee models. `migrations` creates them."""

from typing import Any

from peewee import AutoField, BooleanField, CompositeKey, IntegerField, Model, TextField

Row = dict[str, Any]


class TermRow(Model):
    id = TextField(primary_key=True)
    name = TextField()
    settings = TextField()

    class Meta:
        table_name = "term"


class PersonRow(Model):
    id = TextField(primary_key=True)
    name = TextField()
    email = TextField()
    phone = TextField()
    address = TextField()
    notes = TextField()

    class Meta:
        table_name = "person"


class ProctorRow(Model):
    term_id = TextField()
    person_id = TextField()
    staff_id = TextField()
    proctor_class = TextField()
    carpool = TextField()
    refused = TextField()
    head = BooleanField()
    sae = BooleanField()
    max_shifts = IntegerField(null=True)
    availability = TextField(null=True)
    left_on = TextField(null=True)
    answered_by_hand = TextField()
    more = TextField(default="{}")

    class Meta:
        table_name = "proctor"
        primary_key = CompositeKey("term_id", "person_id")


class PostRow(Model):
    term_id = TextField()
    id = TextField()
    start = TextField()
    minutes = IntegerField()
    building = TextField()
    room = TextField()
    role = TextField()
    seats = IntegerField()
    seat_basis = TextField()
    min_class = TextField(null=True)
    exams = TextField()
    origin = TextField()
    more = TextField(default="{}")

    class Meta:
        table_name = "post"
        primary_key = CompositeKey("term_id", "id")


class ShiftRow(Model):
    term_id = TextField()
    post_id = TextField()
    person_id = TextField()
    locked = BooleanField()
    overridden = BooleanField()

    class Meta:
        table_name = "shift"
        primary_key = CompositeKey("term_id", "post_id", "person_id")


class RecordRow(Model):
    term_id = TextField()
    id = TextField()
    kind = TextField()
    data = TextField()

    class Meta:
        table_name = "record"
        primary_key = CompositeKey("term_id", "id")


class PreferenceRow(Model):
    key = TextField(primary_key=True)
    value = TextField()

    class Meta:
        table_name = "preference"


class StepRow(Model):
    id = AutoField()
    term_id = TextField()
    label = TextField()
    made_at = TextField()
    state = TextField()
    subjects = TextField()
    changes = TextField()
    format = IntegerField()

    class Meta:
        table_name = "step"


# Parents come before their children.
DATA_TABLES: dict[str, type[Model]] = {
    "term": TermRow,
    "person": PersonRow,
    "proctor": ProctorRow,
    "post": PostRow,
    "shift": ShiftRow,
    "record": RecordRow,
}
ALL_TABLES: list[type[Model]] = [*DATA_TABLES.values(), PreferenceRow, StepRow]


def key_columns(table: str) -> list[str]:
    return [field.name for field in DATA_TABLES[table]._meta.get_primary_keys()]


def as_rows(query: Any) -> list[Row]:
    return list(query.dicts())
