"""Guessing what the columns of a staff list mean."""

import re

from proctor_local.domain.wording.text import fold
from proctor_local.files.cells import words
from proctor_local.files.cells.values import read_yes_or_no, readable_by
from proctor_local.files.opening.sheet import Sheet
from proctor_local.files.report import Choices
from proctor_local.files.staff import taking_part
from proctor_local.files.tables.guessing import (
    are_row_numbers,
    are_wordy,
    follow_choices,
    guess_from_cells,
    guess_layout,
    share_of_cells,
    variety,
)
from proctor_local.files.tables.layout import Layout, Meaning
from proctor_local.files.tables.matching import IDENTITY_MEANINGS

# The header of the product's own `proctors.csv`.
CLEAN_COLUMNS = ("id", "name", "email", "class", "carpool", "excluded", "head", "sae", "max_shifts")
CONTACT_COLUMNS = ("phone", "address", "notes")
NAME_KEYS = ("name", "first_name", "surname")
EMAIL_ADDRESS = re.compile(r"[^@\s]+@[^@\s]+")
# Each meaning lists its usual headers. One that ends in "!" must be the whole header.
MEANINGS = (
    *IDENTITY_MEANINGS,
    Meaning(
        "class",
        "Class",
        """class, category, level, grade, rank, seniority, experience, type, status, classe,
        categorie, niveau, statut, klasse, kategorie, stufe, erfahrung, clase, categoria, nivel""",
    ),
    Meaning(
        "carpool",
        "Carpool",
        """carpool, car pool, car share, rideshare, ride share, lift share, car!, covoiturage,
        fahrgemeinschaft, coche compartido""",
    ),
    Meaning(
        "excluded",
        "Refused places",
        """excluded, exclusions, refused, refuses, refusals, avoid, wont work, will not work,
        exclus, refus, ausgeschlossen, excluido, excluidos""",
    ),
    Meaning(
        "head",
        "Head proctor",
        "head, head proctor, chief, lead, chef, responsable, hauptaufsicht, leitung, jefe",
        readable_by(read_yes_or_no),
    ),
    Meaning(
        "sae",
        "SAE proctor",
        """sae, special arrangement, special arrangements, special needs, access arrangements,
        extra time, accommodations, amenagements, tiers temps, nachteilsausgleich""",
        readable_by(read_yes_or_no),
    ),
    Meaning(
        "max_shifts",
        "Shift limit",
        """max shifts, maximum shifts, shift limit, max!, maximum!, limit!, max quarts,
        max schichten, max turnos""",
    ),
    Meaning(
        "max_hours_week",
        "Most hours a week",
        """max hours week, max hours, maximum hours, hours a week, hours per week, weekly hours,
        hours week, hour limit, hours limit, hour cap, hours cap, weekly cap, weekly limit,
        heures par semaine, heures max, wochenstunden, stunden pro woche, horas por semana""",
    ),
    Meaning("apart", "Kept apart from", "apart!, keep apart, kept apart, apart from, not with!"),
    Meaning("tags", "Tags", "tags!, tag!, skills!, competences!, kenntnisse!"),
    Meaning(
        "hourly_rate",
        "Hourly rate",
        """hourly rate, hourly pay, hourly wage, pay rate, rate of pay, per hour, rate!, wage!,
        hourly!, pay!, taux horaire, salaire horaire, taux!, stundenlohn, stundensatz,
        tarifa por hora, tarifa!""",
        lambda cell: bool(re.search(r"\d", cell)),
    ),
    Meaning(
        "phone",
        "Phone",
        """phone, telephone, phone number, mobile, cell, tel, portable, telefon, telefonnummer,
        handy, telefono, movil, celular""",
    ),
    Meaning(
        "address",
        "Postal address",
        """address, postal address, street, city, town, province, state, postcode, postal code, zip,
        country, adresse, rue, ville, code postal, anschrift, strasse, plz, ort!, wohnort,
        direccion, calle, ciudad, codigo postal""",
        lambda cell: "@" not in cell,
        several=True,
    ),
    *taking_part.MEANINGS,
    Meaning("notes", "Notes", ", ".join(words.COMMENTS)),
)


def is_clean(layout: Layout) -> bool:
    """Whether a table has every column of the product's own `proctors.csv`.

    In such a table, "Ray, Bob" is not turned round, and by default an empty cell clears a contact
    detail.
    """
    return all(map(layout.has, CLEAN_COLUMNS))


def staff_layout(sheet: Sheet, choices: Choices) -> Layout:
    """The layout of a staff list: by its headers first, and then by its cells."""
    layout = guess_layout(sheet, MEANINGS, Choices(header_row=choices.header_row))
    taking_part.reassign_status_column(layout)
    few_are_named = len(layout.columns) < 2
    guess_from_cells(layout, "email", share_of_cells(EMAIL_ADDRESS.fullmatch))
    if few_are_named:
        guess_from_cells(layout, "class", share_of_cells(_is_class))
        guess_from_cells(layout, "id", id_merit)
        for column in layout.columns_of("id"):
            if layout.headers[column] and _may_be_extensions(layout, column):
                layout.unsure.add(column)
    if not layout.has_any(*NAME_KEYS):
        guess_from_cells(layout, "name", name_merit)
        layout.unsure.update(c for c in layout.columns_of("name") if _may_not_be_names(layout, c))
    follow_choices(layout, MEANINGS, choices)
    return layout


def could_be_names(cells: list[str]) -> bool:
    """Whether cells are words that seldom repeat, as names or parts of names are."""
    return are_wordy(cells) and variety(cells) > 0.7


def _may_not_be_names(layout: Layout, column: int) -> bool:
    """Whether a column that was guessed to hold names has a rival, and no address bears it out."""
    for email in layout.columns_of("email"):
        rows = layout.sample_rows
        if 2 * sum(_is_in_address(row[column], row[email]) for row in rows) > len(rows):
            return False
    has_rival = any(could_be_names(layout.samples(other)) for other in layout.unused_columns)
    return has_rival or not could_be_names(layout.samples(column))


def _is_in_address(name: str, email: str) -> bool:
    return any(
        word in email.casefold().partition("@")[0] for word in fold(name).split() if word[2:]
    )


def _is_class(cell: str) -> bool:
    return fold(cell) in words.CLASSES


def _may_be_extensions(layout: Layout, column: int) -> bool:
    """Whether a column that is headed by no word for an id has short numbers, as telephones do."""
    is_named = any(meaning.named_by(layout.headers[column]) for meaning in IDENTITY_MEANINGS)
    return not is_named and all(re.fullmatch(r"\d{3,4}", cell) for cell in layout.samples(column))


def id_merit(cells: list[str]) -> float:
    """How much cells look like ids. Row numbers and other small numbers don't."""
    nearly_all_differ = len(set(cells)) > 0.9 * len(cells)
    are_counts = all(re.fullmatch(r"[1-9]\d?", cell) for cell in cells)
    if are_row_numbers(cells) or are_counts or not nearly_all_differ:
        return 0
    return share_of_cells(re.compile(r"[A-Za-z-]{0,3}\d{1,9}").fullmatch)(cells)


def name_merit(cells: list[str]) -> float:
    """How much cells look like names: several words without digits, and seldom repeated."""
    like_names = share_of_cells(re.compile(r"[^\d@]+[ ,][^\d@]+").fullmatch)(cells)
    return like_names * (0.5 + 0.5 * variety(cells))
