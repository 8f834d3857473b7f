"""The weights of the score, as the fields of a form."""

from dataclasses import fields
from typing import Any

from proctor_local.domain.people import PART_TIME_CLASSES
from proctor_local.domain.score.penalties import LABELS, PENALISED, SPREAD_OUT, spread_label
from proctor_local.domain.settings import HEAVIEST_WEIGHT, USUAL_TRIP, ByClass, Weights
from proctor_local.web.forms import Form

_DEFAULT_WEIGHTS = Weights()
_LABELS = {
    "open_seat": "An open seat",
    "trip": "A trip: a day on which a part-timer comes in",
    "idle_full_timer": "An idle full-timer period",
    **{count.value: LABELS[count] for count in PENALISED},
    **{f"{count.value}_spread": spread_label(count) for count in SPREAD_OUT},
    "seniority": "Seniority, for the fair share",
}


def weight_values(weights: Weights) -> dict[str, float]:
    values: dict[str, float] = {}
    for field in fields(weights):
        weight = getattr(weights, field.name)
        if isinstance(weight, ByClass):
            values |= {f"{field.name}.{name}": weight[name] for name in PART_TIME_CLASSES}
        else:
            values[field.name] = float(weight or 0)
    return values


WEIGHT_FIELDS = {
    label: {
        key: usual
        for key, usual in weight_values(Weights(trip=USUAL_TRIP)).items()
        if key.partition(".")[0] == name
    }
    for name, label in _LABELS.items()
}
"""For each row of the form, its fields and their usual values."""


def read_weights(form: Form, old: Weights = _DEFAULT_WEIGHTS) -> Weights:
    form.values.setdefault("trip", f"{old.trip or 0:g}")
    read: dict[str, Any] = {}
    for name, label in _LABELS.items():
        numbers = [float(form.decimal(key, HEAVIEST_WEIGHT)) for key in WEIGHT_FIELDS[label]]
        read[name] = ByClass(*numbers) if numbers[1:] else numbers[0]
    if old.trip is None and not read["trip"]:
        del read["trip"]
    return Weights(**read)
