"""Writing and reading `settings.csv`, which holds the settings that a schedule depends on."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from proctor_local.domain.errors import RefusalError
from proctor_local.domain.settings import (
    HEAVIEST_WEIGHT,
    MOST_REPORT_MINUTES,
    MOST_REST_HOURS,
    MOST_TRAVEL_MINUTES,
    ByClass,
    Settings,
)
from proctor_local.domain.wording.text import fold, listed
from proctor_local.files.cells.values import read_number
from proctor_local.files.opening.containers import open_sheets
from proctor_local.files.opening.limits import FileError
from proctor_local.files.report import AnswerNeeded, Choices, ReadingReport

# The settings that the file can state, each with its largest value.
_MAXIMUMS = {
    "report_minutes": MOST_REPORT_MINUTES,
    "rest_hours": MOST_REST_HOURS,
    "travel_minutes": MOST_TRAVEL_MINUTES,
    "trip": HEAVIEST_WEIGHT,
    "uneven_shifts": HEAVIEST_WEIGHT,
}
_WHOLE_NUMBERS = ("report_minutes", "travel_minutes")


def settings_table(settings: Settings) -> list[Sequence[object]]:
    """The table of `settings.csv`. It is empty, with no header, if every value is the default."""
    values = _values_by_name(settings)
    if values.items() <= _values_by_name(Settings()).items():
        return []
    rows = [(name, f"{value:g}") for name, value in values.items()]
    return [("setting", "value"), *rows]


def _values_by_name(settings: Settings) -> dict[str, float]:
    """The settings that the file can state. It can't state a weight that differs by class."""
    values = {
        "report_minutes": settings.report_minutes,
        "rest_hours": settings.rest_hours,
        "travel_minutes": settings.travel_minutes,
        "trip": settings.weights.trip or 0,
    }
    uneven = settings.weights.shifts_spread
    if uneven.veteran == uneven.experienced == uneven.rookie:
        values["uneven_shifts"] = uneven.veteran
    return values


def read_settings(name: str, data: bytes, settings: Settings) -> Settings:
    """`settings` with the values that a file states. A bad file or row raises `RefusalError`."""
    try:
        rows = open_sheets(data, ReadingReport(Choices()))[0].rows
    except FileError as error:
        raise RefusalError(f"{name} can't be read: {error}") from error
    except AnswerNeeded as error:  # The only question about opening a file is its encoding.
        raise RefusalError(f"{name} can't be read: save it as UTF-8.") from error
    stated: dict[str, Any] = {}
    for row_number, row in enumerate(rows, 1):
        filled = filter(None, row)
        label = next(filled, "")
        text = next(filled, "")
        key = fold(label).replace(" ", "_")
        if key in ("", "setting"):
            continue
        where = f"{name}, row {row_number}"
        if key not in _MAXIMUMS:
            raise RefusalError(f"{where}: “{label}” is not one of {listed(_MAXIMUMS)}.")
        stated[key] = _read_value(key, text, where)
    weights = replace(settings.weights, trip=stated.pop("trip", settings.weights.trip))
    if "uneven_shifts" in stated:
        weight = stated.pop("uneven_shifts")
        weights = replace(weights, shifts_spread=ByClass(weight, weight, weight))
    return replace(settings, weights=weights, **stated)


def _read_value(key: str, text: str, where: str) -> float:
    value = read_number(text)
    must_be_whole = key in _WHOLE_NUMBERS
    if value is None or value > _MAXIMUMS[key] or (must_be_whole and not value.is_integer()):
        kind = "a whole number" if must_be_whole else "a number"
        raise RefusalError(f"{where}: {key} needs {kind} from 0 to {_MAXIMUMS[key]}.")
    return int(value) if must_be_whole else value
