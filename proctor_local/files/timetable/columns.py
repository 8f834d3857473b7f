"""What the columns of an exam timetable mean."""

import re
from collections.abc import Callable
from itertools import pairwise

from proctor_local.domain.wording.text import fold
from proctor_local.files.cells import words
from proctor_local.files.cells.dates import find_date
from proctor_local.files.cells.times import read_clocks, read_length, without_date
from proctor_local.files.cells.values import read_count, readable_by
from proctor_local.files.opening.sheet import Sheet
from proctor_local.files.report import Choices
from proctor_local.files.tables.layout import (
    Layout,
    Meaning,
    guess_by_look,
    guess_layout,
    share_of_cells,
)

CLEAN_COLUMNS = (
    *("date", "start", "minutes", "course", "building", "room"),
    *("students", "proctors", "role", "min_class"),
)
COURSE_CODE = re.compile(r"[^\W\d]{2,}\d?[ -]?\d{2,}")
_MOST_YEARS = 8
_NO_HEADCOUNT = words.phrases(
    """capacity, seats, desks, credits, crn, section, id, no, nr, ref, code, number, ext, weight,
    marks, row, rows, week, catalog, cat"""
)

_is_clock = readable_by(lambda text: read_clocks(without_date(text)))
_is_count = readable_by(read_count)


def _is_time(text: str) -> bool:
    written = find_date(text)
    return _is_clock(text) or bool(written and re.search(r"\d[:h]|\d ?[ap]m", written.rest))


def _is_date(text: str) -> bool:
    written = find_date(text)
    return written is not None and (written.readings[0][1] or 2000) > 1910


def _is_weekday(text: str) -> bool:
    return fold(text) in words.WEEKDAYS


def _is_role(text: str) -> bool:
    return words.meaning_in(fold(text), words.ROLES) is not None


MEANINGS = (
    Meaning(
        "date",
        "Date",
        """date, exam date, start date, day, datum, prufungsdatum, tag, termin, jour, fecha, dia,
        when""",
        _is_date,
    ),
    Meaning(
        "start",
        "Start time",
        """start, start time, starts, commences, begin, begins, from!, time, times, hour!, hours!,
        slot, session, sitting, period, debut, heure de debut, heure, horaire, de!, beginn, anfang,
        uhrzeit, zeit, startzeit, von!, inicio, hora de inicio, hora inicio, hora, horario,
        comienzo, desde!""",
        _is_time,
    ),
    Meaning(
        "end",
        "End time",
        """end, end time, ends, finish, finish time, until, to!, fin, heure de fin, a!, ende,
        endzeit, bis!, hora de fin, hora fin, hora final, hasta!""",
        _is_time,
    ),
    Meaning("end_date", "End date", "end date, date de fin, enddatum, fecha de fin", _is_date),
    Meaning(
        "minutes",
        "Length",
        """minutes, duration, length, mins, min!, hours, hrs, time allowed, duree, dauer, minuten,
        prufungsdauer, stunden, duracion, minutos, horas, heures""",
        readable_by(read_length),
    ),
    Meaning(
        "course",
        "Course",
        """course, course code, module code, exam code, code, module, subject, paper, unit, exam!,
        examination!, class!, title, course title, course name, exam name, cours, sigle, matiere,
        epreuve, examen!, ue!, kurs, modul, fach, prufung, klausur, veranstaltung, asignatura,
        curso, materia, codigo""",
    ),
    Meaning(
        "building",
        "Building",
        "building, bldg, batiment, pavillon, immeuble, gebaude, gebaeude, haus, edificio, pabellon",
    ),
    Meaning(
        "room",
        "Room",
        """room, rooms, room number, room no, venue, venues, location, locations, hall, place!,
        where!, held in!, classroom, salle, salles, local, locaux, lieu, raum, raume, saal, horsaal,
        ort, prufungsraum, prufungsort, aula, aulas, sala, salas, salon, lugar""",
    ),
    Meaning(
        "students",
        "Students",
        """students, enrolled, enrolment, enrollment, enrol, enrl, candidates, headcount,
        registered,
        student count, size!, class size, count!, number!, etudiants, inscrits, effectif, effectifs,
        candidats, teilnehmer, teilnehmende, teilnehmerzahl, studierende, studenten, anmeldungen,
        anzahl!, estudiantes, alumnos, matriculados, inscritos""",
        _is_count,
    ),
    Meaning(
        "proctors",
        "Proctors needed",
        """proctors, proctors needed, proctor, invigilators, invigilator, staff, supervisors,
        surveillants, surveillant, aufsicht, aufsichten, aufsichtspersonen, vigilantes,
        supervisores""",
        _is_count,
    ),
    Meaning(
        "department",
        "Department",
        """department, dept, faculty!, faculty name, school!, college!, division!, departement,
        faculte, fachbereich, fakultat, institut!, departamento, facultad""",
    ),
    Meaning("site", "Site", "site!, campus!, campus name, standort!, sede!"),
    Meaning("needs", "Kept seats", "needs!, kept seats!, seats kept for!"),
    Meaning("role", "Role", "role, post!, duty!, rolle, rol, funcion", _is_role),
    Meaning("min_class", "Minimum class", "min class, minimum class, min level, minimum level"),
    Meaning(
        "kind",
        "Kind of exam",
        """type, exam type, mode, format, delivery, modality, status, modalite, art!, form!,
        prufungsform, prufungsart, tipo, modalidad""",
        several=True,
    ),
    Meaning(
        "weekday", "Weekday", "weekday, day, day of week, jour, wochentag, tag, dia", _is_weekday
    ),
)


def is_clean(layout: Layout) -> bool:
    """In the product's own format, every row is a post and every name is meant as it stands."""
    return layout.has("role") and layout.has("min_class") and layout.has("proctors")


def timetable_layout(sheet: Sheet, choices: Choices) -> Layout:
    layout = guess_layout(sheet, MEANINGS, choices, _is_date)
    if not layout.header_row and choices.header_row is None:
        layout = guess_layout(sheet, MEANINGS, _below_unknown_header(sheet, choices))
    unnamed = len(set(layout.columns.values()) - {"department", "site", "needs"}) < 3

    def guess(key: str, merit: Callable[[list[str]], float]) -> None:
        guess_by_look(layout, key, merit, choices)

    if not _dates_stand_under(layout, "start"):
        guess("date", share_of_cells(_is_date))
    _drop_what_the_cells_deny(layout, choices)
    if not layout.has("start"):
        guess("start", lambda cells: share_of_cells(_looks_like_time)(cells) * _earliness(cells))
    if not layout.has("minutes", "end") and not _holds_ranges(layout):
        guess(
            "end",
            lambda cells: share_of_cells(_looks_like_time)(cells) * _after_start(layout, cells),
        )
        if not layout.has("end"):
            guess("minutes", share_of_cells(_looks_like_length))
    if unnamed:
        guess("weekday", share_of_cells(_is_weekday))
        guess("course", _course_merit)
        guess("students", _students_merit)
    if not layout.has("room", "building"):
        guess("room", _room_merit)
        _doubt_the_rooms(layout)
    if not layout.has("students", "proctors"):
        named = (c for c, h in enumerate(layout.headers) if words.mentions(fold(h), _NO_HEADCOUNT))
        others = Choices(columns={**dict.fromkeys(named, ""), **choices.columns})
        guess_by_look(layout, "students", _students_merit, others)
        layout.doubts["students"] = "without it the seats are assumed"
    return layout


def _at_midnight(cells: list[str]) -> bool:
    return (
        share_of_cells(re.compile(r"(?i)(?<![\d:])(?:0?0:00(?::00)?|12:00(?::00)? ?am)$").search)(
            cells
        )
        > 0.8
    )


def _earliness(cells: list[str]) -> float:
    """A date's midnight is no start; and of two columns of times, the earlier is."""
    minutes = [read_clocks(without_date(cell))[0].minutes for cell in cells if _is_clock(cell)]
    return 0 if _at_midnight(cells) else 1 - sum(minutes) / len(cells) / 1e6


def _counts_rows(cells: list[str]) -> bool:
    numbers = [int(cell) for cell in cells if re.fullmatch("[0-9]{1,9}", cell)]
    steps = [later - earlier for earlier, later in pairwise(numbers)]
    return len(steps) > 2 and steps.count(1) > 0.8 * len(steps)


def _students_merit(cells: list[str]) -> float:
    """Years of study, credits, calendar years, lengths and row numbers are whole numbers too."""
    numbers = [int(cell) for cell in cells if re.fullmatch("[0-9]{1,4}", cell)]
    if len(set(numbers)) < min(3, len(cells)) or _counts_rows(cells) or not numbers:
        return 0
    unlikely = (
        max(numbers) <= _MOST_YEARS or min(numbers) > 1900 or all(n % 5 == 0 for n in numbers)
    )
    return 0 if unlikely else len(numbers) / len(cells)


def _drop_what_the_cells_deny(layout: Layout, choices: Choices) -> None:
    for column, key in list(layout.columns.items()):
        cells = layout.samples(column)
        if column in choices.columns or not cells or is_clean(layout):
            continue
        others = (c for c in range(layout.sheet.width) if c not in layout.columns)
        if key == "start" and _at_midnight(cells):
            if any(layout.share_that(other, _looks_like_time) > 0.6 for other in others):
                del layout.columns[column]
                layout.columns |= {} if layout.has("date") else {column: "date"}
        elif key == "students" and _counts_rows(cells):
            del layout.columns[column]


def _doubt_the_rooms(layout: Layout) -> None:
    if (column := layout.column_of("room")) is None:
        return
    cells = layout.samples(column)
    worded = share_of_cells(lambda cell: words.mentions(fold(cell), words.ROOM_WORDS))(cells)
    if worded > 0.3:
        return
    if len(set(cells)) == len(cells) > 3:
        layout.doubts["room"] = "none of them is used twice"
    elif worded + share_of_cells(re.compile(r"\d").search)(cells) < 0.3:
        layout.doubts["room"] = "they don't look like rooms"


def _below_unknown_header(sheet: Sheet, choices: Choices) -> Choices:
    """With no header in a known language, the table starts at the first full row with a date."""
    for index, row in enumerate(sheet.rows[:30]):
        if len(set(row) - {""}) > 2 and any(map(_is_date, row)):
            return Choices(header_row=index, columns=choices.columns)
    return choices


def _dates_stand_under(layout: Layout, key: str) -> bool:
    column = layout.column_of(key)
    return column is not None and layout.share_that(column, _is_date) > 0.5


def _holds_ranges(layout: Layout) -> bool:
    column = layout.column_of("start")
    is_range = readable_by(lambda text: read_clocks(without_date(text))[1:] or None)
    return column is not None and layout.share_that(column, is_range) > 0.5


def _looks_like_time(cell: str) -> bool:
    return _is_clock(cell) and bool(re.search(r"\d[:.h]\d\d|\d ?[ap]\.?m|\dh$", cell.lower()))


def _after_start(layout: Layout, cells: list[str]) -> bool:
    """Tells an end time from a length written like 2:00."""
    minutes = [read_clocks(without_date(cell))[0].minutes for cell in cells if _is_clock(cell)]
    return layout.has("start") and max(minutes, default=0) > 8 * 60


def _looks_like_length(cell: str) -> bool:
    if not readable_by(read_length)(cell):
        return False
    minutes = read_length(cell)
    return minutes % 15 == 0 and 30 <= minutes <= 480 and not (cell.isdecimal() and len(cell) == 1)


def _course_merit(cells: list[str]) -> float:
    variety = len(set(cells)) / len(cells)
    not_rooms = share_of_cells(lambda cell: not words.mentions(fold(cell), words.ROOM_WORDS))(cells)
    return share_of_cells(COURSE_CODE.match)(cells) * not_rooms * (0.7 + 0.3 * variety)


def _room_merit(cells: list[str]) -> float:
    def likeness(cell: str) -> float:
        if words.mentions(fold(cell), words.ROOM_WORDS):
            return 1.5
        if _is_date(cell) or _looks_like_time(cell) or len(cell) > 70:
            return 0
        if re.search(r"^\d+ [a-z]|@", cell):
            return 0.3
        return 1 if re.search(r"\d", cell) and not cell.isdecimal() else 0.65 * (len(cell) > 2)

    repetition = 1 - len(set(cells)) / len(cells)
    return sum(map(likeness, cells)) / len(cells) * (1 + repetition)
