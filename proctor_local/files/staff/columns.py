import re
from dataclasses import replace

from proctor_local.domain.wording.text import fold
from proctor_local.files.cells import words
from proctor_local.files.cells.values import read_yes_or_no, readable_by
from proctor_local.files.opening.sheet import Sheet
from proctor_local.files.report import Choices
from proctor_local.files.staff import taking_part
from proctor_local.files.tables.layout import (
    Layout,
    Meaning,
    guess_by_look,
    guess_layout,
    is_remark,
    share_of_cells,
)
from proctor_local.files.tables.matching import IDENTITY_MEANINGS

CLEAN_COLUMNS = ("id", "name", "email", "class", "carpool", "excluded", "head", "sae", "max_shifts")
CONTACT_COLUMNS = ("phone", "address", "notes")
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


def staff_layout(sheet: Sheet, choices: Choices) -> Layout:
    layout = guess_layout(sheet, MEANINGS, choices)
    if not layout.header_row and choices.header_row is None and (row := _unknown_header(sheet)):
        layout = guess_layout(sheet, MEANINGS, replace(choices, header_row=row))
    taking_part.claim_status_column(
        layout, next((c for c, k in choices.columns.items() if k == "class"), None)
    )
    few = len(layout.columns) < 2
    guess_by_look(
        layout, "email", share_of_cells(re.compile(r"[^@\s]+@[^@\s]+").fullmatch), choices
    )
    if few:
        guess_by_look(
            layout, "class", share_of_cells(lambda cell: fold(cell) in words.CLASSES), choices
        )
        guess_by_look(layout, "id", _id_merit, choices)
    if not layout.has("name", "first_name", "surname"):
        guess_by_look(layout, "name", _name_merit, choices)
    return layout


def _id_merit(cells: list[str]) -> float:
    """Row numbers would name other people in the next list."""
    counts_rows = len(cells) > 2 and cells == [str(number + 1) for number in range(len(cells))]
    usable = not counts_rows and len(set(cells)) > 0.9 * len(cells)
    return usable * share_of_cells(re.compile(r"[A-Za-z-]{0,3}\d{1,9}").fullmatch)(cells)


def _name_merit(cells: list[str]) -> float:
    variety = len(set(cells)) / len(cells)
    return share_of_cells(re.compile(r"[^\d@]+[ ,][^\d@]+").fullmatch)(cells) * (
        0.5 + 0.5 * variety
    )


def _unknown_header(sheet: Sheet) -> int:
    """The first full row is one if it has words where every row below has a number or an @."""
    rows = [(n, row) for n, row in enumerate(sheet.rows[:40]) if any(row) and not is_remark(row)]
    telltale = re.compile(r"[\d@]").search
    for column in range(sheet.width if rows[2:] else 0):
        top, *below = (row[column] for _, row in rows)
        filled = list(filter(None, below))
        if top and not telltale(top) and filled[1:] and all(map(telltale, filled)):
            return rows[0][0] + 1
    return 0
