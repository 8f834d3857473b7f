"""The settings that a schedule depends on, as a file of names and values."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from proctor_local.domain.errors import RefusalError
from proctor_local.domain.settings import (
    HEAVIEST_WEIGHT,
    MOST_REPORT_MINUTES,
    MOST_REST_HOURS,
    MOST_TRAVEL_MINUTES,
    Settings,
)
from proctor_local.domain.wording.text import fold, listed
from proctor_local.files.cells.values import read_number
from proctor_local.files.opening.containers import open_sheets
from proctor_local.files.opening.limits import FileError
from proctor_local.files.report import AnswerNeeded, Choices, ReadingReport

_MOST = {
    "report_minutes": MOST_REPORT_MINUTES,
    "rest_hours": MOST_REST_HOURS,
    "travel_minutes": MOST_TRAVEL_MINUTES,
    "trip": HEAVIEST_WEIGHT,
}


def _values(settings: Settings) -> dict[str, float]:
    return {n: (settings.weights.trip or 0) if n == "trip" else getattr(settings, n) for n in _MOST}


def settings_table(settings: Settings) -> list[Sequence[object]]:
    """Nothing, if all are as a folder without the file has them."""
    values = _values(settings)
    rows = [(name, f"{value:g}") for name, value in values.items()]
    return [("setting", "value"), *rows] if values != _values(Settings()) else []


def read_settings(name: str, data: bytes, settings: Settings) -> Settings:
    try:
        rows = open_sheets(data, ReadingReport(Choices()))[0].rows
    except (FileError, AnswerNeeded) as error:
        raise RefusalError(f"{name} can't be read: {str(error) or 'save it as UTF-8.'}") from error
    stated: dict[str, Any] = {}
    for index, row in enumerate(rows, 1):
        label, text, *_ = *filter(None, row), "", ""
        key = fold(label).replace(" ", "_")
        if key in ("", "setting"):
            continue
        if key not in _MOST:
            raise RefusalError(f"{name}, row {index}: “{label}” is not one of {listed(_MOST)}.")
        value, whole = read_number(text), key.endswith("minutes")
        if value is None or value > _MOST[key] or (whole and not value.is_integer()):
            kind = "a whole number" if whole else "a number"
            raise RefusalError(f"{name}, row {index}: {key} needs {kind} from 0 to {_MOST[key]}.")
        stated[key] = int(value) if whole else value
    weights = replace(settings.weights, trip=stated.pop("trip", settings.weights.trip))
    return replace(settings, weights=weights, **stated)
