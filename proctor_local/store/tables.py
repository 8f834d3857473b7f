"""The tables of the current format, as peewee models. `migrations` creates them.

Dates and times are stored as ISO text, and lists and nested values as JSON. The `more` column of a
table holds a dataclass's keyword-only fields as one JSON object, so new fields need no new columns.
"""

from typing import Any

from peewee import AutoField, BooleanField, CompositeKey, IntegerField, Model, TextField

Row = dict[str, Any]
"""A table row, by column name."""


class TermRow(Model):
    """A term's name and settings."""

    id = TextField(primary_key=True)
    name = TextField()
    settings = TextField()

    class Meta:
        table_name = "term"


class PersonRow(Model):
    """A person's contact details, which all terms share."""

    id = TextField(primary_key=True)
    name = TextField()
    email = TextField()
    phone = TextField()
    address = TextField()
    notes = TextField()

    class Meta:
        table_name = "person"


class ProctorRow(Model):
    """A person's part in one term."""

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
    """A place to staff in one period."""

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
    """A proctor in a seat at a post."""

    term_id = TextField()
    post_id = TextField()
    person_id = TextField()
    locked = BooleanField()
    overridden = BooleanField()

    class Meta:
        table_name = "shift"
        primary_key = CompositeKey("term_id", "post_id", "person_id")


class RecordRow(Model):
    """A "record row": an item of a kind that has no table of its own, such as a room or a letter.

    `kind` names the field of `Term` that holds the item, and `data` is the item as JSON.
    """

    term_id = TextField()
    id = TextField()
    kind = TextField()
    data = TextField()

    class Meta:
        table_name = "record"
        primary_key = CompositeKey("term_id", "id")


class PreferenceRow(Model):
    """A value that the program remembers outside any term."""

    key = TextField(primary_key=True)
    value = TextField()

    class Meta:
        table_name = "preference"


class StepRow(Model):
    """A step of a term's history. `format` is the file format that its `changes` were made in.

    `applied_at` is when the step was last undone or redone, or None for the time in `made_at`.
    """

    id = AutoField()
    term_id = TextField()
    label = TextField()
    made_at = TextField()
    state = TextField()
    subjects = TextField()
    changes = TextField()
    format = IntegerField()
    applied_at = TextField(null=True)

    class Meta:
        table_name = "step"


# The tables that hold terms, by name. Each comes after the tables that its foreign keys refer to.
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
    """The names of the columns in the primary key of one of the `DATA_TABLES`."""
    return [field.name for field in DATA_TABLES[table]._meta.get_primary_keys()]


def as_rows(query: Any) -> list[Row]:
    """Runs a peewee query, and gives its rows as dicts."""
    return list(query.dicts())
