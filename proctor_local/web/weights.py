"""The weights of the score, as the fields of a form.

A weight that is one number has a field with the weight's name, such as "open_seat". A weight that
differs by class has a field for each part-time class, such as "split.veteran".
"""

from dataclasses import fields
from typing import Any

from proctor_local.domain.people import PART_TIME_CLASSES
from proctor_local.domain.score import book
from proctor_local.domain.settings import HEAVIEST_WEIGHT, USUAL_WEIGHTS, ByClass, Weights
from proctor_local.web.forms import Form

_DEFAULT_WEIGHTS = Weights()
# By the weight's name in `Weights`, in the order of the form's rows.
_LABEL_BY_WEIGHT = {
    "open_seat": "An open seat",
    "trip": "A trip: a day on which a part-timer comes in",
    "if_needed": "A shift in a time offered only if needed",
    "idle_full_timer": "An idle full-timer period",
    "three_shift_day": book.THREE_SHIFT_DAYS.label,
    "split": book.SPLIT_SHIFTS.label,
    "two_hour": book.TWO_HOUR_EXAMS.label,
    "evening_morning": book.EVENING_MORNINGS.label,
    "split_spread": book.SPLIT_SHIFTS.spread_label,
    "two_hour_spread": book.TWO_HOUR_EXAMS.spread_label,
    "evening_morning_spread": book.EVENING_MORNINGS.spread_label,
    "shifts_spread": book.SHIFTS.spread_label,
    "seniority": "Seniority, for the fair share",
}


def _fields_of(weights: Weights, weight_name: str) -> dict[str, float]:
    """The form's fields for one weight, each with its value in `weights`."""
    weight = getattr(weights, weight_name)
    if isinstance(weight, ByClass):
        return {f"{weight_name}.{each}": weight[each] for each in PART_TIME_CLASSES}
    return {weight_name: float(weight or 0)}


WEIGHT_FIELDS = {
    label: _fields_of(USUAL_WEIGHTS, weight_name) for weight_name, label in _LABEL_BY_WEIGHT.items()
}
"""The rows that the form shows: each row's label, and its fields with the values of Reset."""


def weight_values(weights: Weights) -> dict[str, float]:
    """The value of every field of the form, by the field's name."""
    values: dict[str, float] = {}
    for weight in fields(weights):
        values |= _fields_of(weights, weight.name)
    return values


def read_weights(form: Form, old: Weights = _DEFAULT_WEIGHTS) -> Weights:
    """The weights that a form holds, to replace the weights `old`.

    A form without the field "trip" keeps the trip weight of `old`. If that weight is None, a zero
    in the form leaves it None.
    """
    form.values.setdefault("trip", f"{old.trip or 0:g}")
    form.values.setdefault("if_needed", f"{old.if_needed:g}")
    read: dict[str, Any] = {name: _read_weight(form, name) for name in _LABEL_BY_WEIGHT}
    if old.trip is None and not read["trip"]:
        del read["trip"]
    return Weights(**read)


def _read_weight(form: Form, weight_name: str) -> float | ByClass:
    field_names = _fields_of(USUAL_WEIGHTS, weight_name)
    numbers = [float(form.decimal(name, HEAVIEST_WEIGHT)) for name in field_names]
    if len(numbers) == 1:
        return numbers[0]
    return ByClass(*numbers)
