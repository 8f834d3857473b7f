"""Guessing what the columns of an exam timetable mean.

A function named `..._merit` rates how much a column's cells look like one meaning, from 0 for not
at all to 1 for a perfect fit. Only `room_merit` goes higher.
"""

import re
from collections.abc import Sequence
from itertools import pairwise

from proctor_local.domain.wording.text import fold
from proctor_local.files.cells import words
from proctor_local.files.cells.dates import find_date
from proctor_local.files.cells.times import HOUR, read_clocks, read_length, without_date
from proctor_local.files.cells.values import plain_id, read_count, read_number, readable_by
from proctor_local.files.opening.sheet import Sheet
from proctor_local.files.report import IGNORE_COLUMN, Choices
from proctor_local.files.tables.guessing import (
    follow_choices,
    guess_from_cells,
    guess_layout,
    share_of_cells,
    trust_header,
    variety,
)
from proctor_local.files.tables.layout import Layout, Meaning, is_lone_text

# The header of the product's own `exams.csv`.
CLEAN_COLUMNS = (
    "date",
    "start",
    "minutes",
    "course",
    "building",
    "room",
    "students",
    "proctors",
    "role",
    "min_class",
)
# Letters and then digits: "BIO 200" or "CS1-101".
COURSE_CODE = re.compile(r"[^\W\d]{2,}\d?[ -]?\d{2,}")
_MOST_YEARS_OF_STUDY = 8
_LONGEST_TIME = 30
_SAY_LITTLE = {"department", "site", "needs", "month", "year"}
# A spreadsheet pads a bare time with a dummy date, whose year is never later than this.
_LAST_DUMMY_YEAR = 1910
_MIDNIGHT = re.compile(r"(?i)(?<![\d:])(?:0?0:00(?::00)?|12:00(?::00)? ?am)$")
_CLOCK_OR_RANGE = re.compile(r"(?i)\d[:.h]\d\d|\d ?[ap]\.?m|\dh\b|\d ?[-–] ?\d")

# Whether a cell is a time or a range, perhaps after a date with a year. Even "9" or "930" passes.
_can_be_read_as_time = readable_by(lambda text: read_clocks(without_date(text)))
_is_count = readable_by(read_count)


def _fits_time_column(text: str) -> bool:
    """Whether a cell suits a header like "Start": it is a time, or has one beside any date."""
    written = find_date(text)
    return _can_be_read_as_time(text) or bool(
        written and re.search(r"\d[:h]|\d ?[ap]m", written.rest)
    )


def is_date(text: str) -> bool:
    """Whether a cell holds a date, other than a spreadsheet's dummy date."""
    written = find_date(text)
    if written is None:
        return False
    return not written.year or written.year > _LAST_DUMMY_YEAR


def _is_weekday(text: str) -> bool:
    return fold(text) in words.WEEKDAYS


def _is_day_part(text: str) -> bool:
    return fold(text) in words.DAY_PARTS


def has_room_word(text: str) -> bool:
    return words.mentions(fold(text), words.ROOM_WORDS)


def _is_role(text: str) -> bool:
    return words.meaning_in(fold(text), words.ROLES) is not None


ROOM_ACROSS = "room_across"
"""The meaning of a column that is headed by a room, and holds that room's exams."""
# Each meaning lists its usual headers. One that ends in "!" must be the whole header.
MEANINGS = (
    Meaning(
        "date",
        "Date",
        """date, exam date, start date, day, datum, prufungsdatum, tag, termin, jour, fecha, dia,
        when""",
        is_date,
    ),
    Meaning(
        "start",
        "Start time",
        """start, start time, starts, commences, begin, begins, from!, time, times, hour!, hours!,
        slot, session, sitting, period, debut, heure de debut, heure, horaire, de!, beginn, anfang,
        uhrzeit, zeit, startzeit, von!, inicio, hora de inicio, hora inicio, hora, horario,
        comienzo, desde!""",
        _fits_time_column,
    ),
    Meaning(
        "end",
        "End time",
        """end, end time, ends, finish, finish time, until, to!, fin, heure de fin, a!, ende,
        endzeit, bis!, hora de fin, hora fin, hora final, hasta!""",
        _fits_time_column,
    ),
    Meaning("month", "Month", "month!, mois!, monat!, mes!"),
    Meaning(
        "year",
        "Year",
        "year!, annee!, jahr!, ano!",
        lambda cell: bool(re.fullmatch(r"20\d\d", cell)),
    ),
    Meaning("half", "AM or PM", "am pm!, am or pm!", _is_day_part),
    Meaning("end_date", "End date", "end date, date de fin, enddatum, fecha de fin", is_date),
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
    Meaning(ROOM_ACROSS, "Exams in the room named above", "", several=True),
    Meaning("more_rooms", "More rooms", "", several=True),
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
MEANING = {meaning.key: meaning for meaning in MEANINGS}
"""Each of `MEANINGS`, by its key."""


def is_clean(layout: Layout) -> bool:
    """Whether a table is in the product's own format, and so is to be taken literally.

    In such a table, empty cells aren't filled from the row above. Room cells aren't split, and
    similar names aren't merged. Words like "online" or "cancelled" drop no row. An unlikely date is
    kept by default, and an exam of up to 24 hours is one sitting.
    """
    return layout.has("role") and layout.has("min_class") and layout.has("proctors")


def timetable_layout(sheet: Sheet, choices: Choices) -> Layout:
    """The layout of a timetable that is a list: by its headers first, and then by its cells."""
    layout = guess_layout(sheet, MEANINGS, Choices(header_row=choices.header_row), is_date)
    few_are_named = len(set(layout.columns.values()) - _SAY_LITTLE) < 3
    _drop_what_the_cells_deny(layout)
    guess_dates_and_starts(layout)
    _guess_lengths(layout)
    _prefer_course_codes(layout)
    if few_are_named:
        guess_from_cells(layout, "weekday", share_of_cells(_is_weekday))
        guess_from_cells(layout, "course", _course_merit)
        guess_from_cells(layout, "students", students_merit)
    if not layout.has_any("room", "building"):
        guess_from_cells(layout, "room", room_merit)
        layout.unsure.update(c for c in layout.columns_of("room") if _are_unlike_rooms(layout, c))
    for column in layout.columns_of("room"):
        for other in layout.numbered_like(column):
            if layout.headers[other] != layout.headers[column]:
                layout.assign(other, "more_rooms")
    follow_choices(layout, MEANINGS, choices)
    return layout


def guess_dates_and_starts(layout: Layout) -> None:
    """Finds the dates and start times that no header names, by their cells or else their header.

    Failing both, a column of weekdays stands for the dates, so that each is asked about.
    """
    if not mostly_holds_dates(layout, "start"):
        guess_from_cells(layout, "date", share_of_cells(is_date))
    guess_from_cells(layout, "start", start_merit)
    if sum(start_merit(layout.samples(c) or [""]) > 0.5 for c in layout.unused_columns) < 2:
        layout.unsure -= set(layout.columns_of("start"))  # One later column of times is the end.
    if not dates_have_times(layout):
        trust_header(layout, MEANING["start"])
    if layout.has("start"):
        guess_from_cells(layout, "half", share_of_cells(_is_day_part))
    if not (mostly_holds_dates(layout, "start") or layout.has("date") or date_headings(layout)):
        trust_header(layout, MEANING["date"])
        guess_from_cells(layout, "date", share_of_cells(_is_weekday))
        if not layout.has("date") and (weekdays := layout.columns_of("weekday")):
            layout.assign(weekdays[0], "date")


def date_headings(layout: Layout) -> list[str]:
    """The dates that stand alone in a row, and so apply to the rows below, and any `title_date`."""
    rows = layout.sheet.rows[layout.header_row :]
    texts = [max(row) for row in rows if is_lone_text(row)]
    return [text for text in (title_date(layout), *texts) if is_date(text)]


def time_heading(cells: Sequence[str]) -> str:
    """The time that stands alone in a row, and so applies to the rows below. "" for other rows."""
    if not is_lone_text(cells):
        return ""
    text = max(cells)
    return text if is_unmistakable_time(text) and not is_date(text) else ""


def title_date(layout: Layout) -> str:
    """The one date in a sheet's name, or in the row above its header. "" if there is none."""
    above = [row for row in layout.sheet.rows[: max(0, layout.header_row - 1)] if any(row)]
    for text in (layout.sheet.name, *(max(row) for row in above[-1:] if is_lone_text(row))):
        written = find_date(text)
        # Other words could make it the day on which the sheet was printed.
        if written and len(written.rest.split()) < 2 and ":" not in written.rest:
            return written.text
    return ""


def dates_have_times(layout: Layout) -> bool:
    """Whether the start times stand beside the dates, in their column or in headings."""
    if any(map(time_heading, layout.sheet.rows[layout.header_row :])):
        return True
    column = layout.column_of("date")
    dates = date_headings(layout) if column is None else layout.samples(column)
    rests = [written.rest for written in map(find_date, dates) if written]
    return 2 * sum(bool(_CLOCK_OR_RANGE.search(rest)) for rest in rests) > len(dates)


def _guess_lengths(layout: Layout) -> None:
    """Finds the end times or lengths by their cells. Bare numbers could be anything else."""
    if layout.has_any("minutes", "end") or holds_ranges(layout):
        return
    guess_from_cells(layout, "end", lambda cells: _end_merit(layout, cells))
    if not layout.has("end"):
        guess_from_cells(layout, "minutes", share_of_cells(_is_length_with_unit))
    if not layout.has("end"):
        trust_header(layout, MEANING["minutes"])


def _prefer_course_codes(layout: Layout) -> None:
    """Takes the courses from a column of codes rather than of titles, if the header allows both."""
    codes = COURSE_CODE.match
    column = layout.column_of("course")
    if column is None or layout.share_that(column, lambda cell: bool(codes(cell))) > 0.5:
        return
    for other in layout.unused_columns:
        cells = layout.samples(other)
        if (
            cells
            and MEANING["course"].named_by(layout.headers[other])
            and _course_merit(cells) > 0.6
        ):
            layout.assign(column, IGNORE_COLUMN)
            layout.assign(other, "course")
            return


def _mostly_midnight(cells: list[str]) -> bool:
    return share_of_cells(_MIDNIGHT.search)(cells) > 0.8


def _minutes_of_day(cells: list[str]) -> list[int]:
    """The first time in each cell that has a time, in minutes since midnight."""
    times = filter(_can_be_read_as_time, map(_without_strange_words, cells))
    return [read_clocks(without_date(cell))[0].minutes for cell in times]


def _without_strange_words(cell: str) -> str:
    """Only the clock times of a short cell that can't be read as it is: "klo 9.00" gives "9.00"."""
    if _can_be_read_as_time(cell) or len(cell) > _LONGEST_TIME or find_date(cell):
        return cell
    clocks = re.findall(r"(?<!\d)\d\d?[:.]\d\d(?!\d)", cell)
    return "-".join(clocks) if len(clocks) == len(re.findall(r"[\d:.]*\d", cell)) else cell


def _has_a_clock(cell: str) -> bool:
    return is_unmistakable_time(_without_strange_words(cell))


def start_merit(cells: list[str]) -> float:
    """Rates times as starts. A column of midnights is only dates, and rates 0."""
    if _mostly_midnight(cells):
        return 0
    # A tiny penalty for lateness makes the earlier of two columns of times win.
    earliness = 1 - sum(_minutes_of_day(cells)) / len(cells) / 1e6
    return share_of_cells(_has_a_clock)(cells) * earliness


def _are_row_numbers(cells: list[str]) -> bool:
    """Whether a column mostly counts up by one, as row numbers do."""
    numbers = [int(cell) for cell in cells if re.fullmatch("[0-9]{1,9}", cell)]
    steps = [later - earlier for earlier, later in pairwise(numbers)]
    return len(steps) > 2 and steps.count(1) > 0.8 * len(steps)


def students_merit(cells: list[str]) -> float:
    """Rates varied whole numbers as counts of students, unless they look like something else."""
    numbers = [int(cell) for cell in cells if re.fullmatch("[0-9]{1,4}", cell)]
    if len(set(numbers)) < min(3, len(cells)) or _are_row_numbers(cells) or not numbers:
        return 0
    like_years_of_study = max(numbers) <= _MOST_YEARS_OF_STUDY
    like_calendar_years = min(numbers) > 1900
    like_lengths_or_credits = all(number % 5 == 0 for number in numbers)
    if like_years_of_study or like_calendar_years or like_lengths_or_credits:
        return 0
    return len(numbers) / len(cells)


def _drop_what_the_cells_deny(layout: Layout) -> None:
    """Withdraws two meanings that a header gave and the cells contradict.

    A "start" column of midnights holds only dates, if an unused column has times. "Students" can't
    be row numbers. A clean table is left alone.
    """
    for column, key in list(layout.columns.items()):
        cells = layout.samples(column)
        if not cells or is_clean(layout):
            continue
        others = (c for c in range(layout.sheet.width) if c not in layout.columns)
        if key == "start" and _mostly_midnight(cells):
            if any(layout.share_that(other, is_unmistakable_time) > 0.6 for other in others):
                del layout.columns[column]
        elif key == "students" and _are_row_numbers(cells):
            del layout.columns[column]


def _are_unlike_rooms(layout: Layout, column: int) -> bool:
    """Whether no cell of a column is used twice, or few have a number or a word like "hall"."""
    cells = layout.samples(column)
    with_room_words = share_of_cells(has_room_word)(cells)
    if with_room_words > 0.3:
        return False
    with_digits = share_of_cells(re.compile(r"\d").search)(cells)
    return len(set(cells)) == len(cells) > 3 or with_room_words + with_digits < 0.3


def mostly_holds_dates(layout: Layout, key: str) -> bool:
    """Whether a column has this meaning, and most of its cells have a date."""
    column = layout.column_of(key)
    return column is not None and layout.share_that(column, is_date) > 0.5


def holds_ranges(layout: Layout) -> bool:
    """Whether most start times have an end time beside them."""
    columns = layout.columns_of("start") or layout.columns_of("date")
    return bool(columns) and layout.share_that(columns[0], _is_range) > 0.5


def _is_range(cell: str) -> bool:
    text = _without_strange_words(without_date(cell))
    return _can_be_read_as_time(text) and len(read_clocks(without_date(text))) > 1


def is_unmistakable_time(cell: str) -> bool:
    """Whether a cell is written as only a time would be: "9:30" or "2 pm", but not "9" or "930"."""
    return _can_be_read_as_time(cell) and bool(
        re.search(r"\d[:.h]\d\d|\d ?[ap]\.?m|\dh$", cell.lower())
    )


def _end_merit(layout: Layout, cells: list[str]) -> float:
    """Rates times as ends. They rate 0 if the layout has no start.

    They also rate 0 if none is after 8:00, as they are then lengths written like 2:00.
    """
    if not layout.has("start") or max(_minutes_of_day(cells), default=0) <= 8 * HOUR:
        return 0
    return share_of_cells(_has_a_clock)(cells)


def is_usual_length(cell: str) -> bool:
    """Whether a cell is whole quarter hours, from half an hour to eight."""
    if not readable_by(read_length)(cell):
        return False
    minutes = read_length(cell)
    return minutes % 15 == 0 and 30 <= minutes <= 480


def _is_length_with_unit(cell: str) -> bool:
    return read_number(cell) is None and is_usual_length(cell)


def _course_merit(cells: list[str]) -> float:
    """Rates course codes, the higher the more they vary. "Room 101" is no course code."""
    not_rooms = share_of_cells(lambda cell: not has_room_word(cell))(cells)
    return share_of_cells(COURSE_CODE.match)(cells) * not_rooms * (0.7 + 0.3 * variety(cells))


def room_merit(cells: list[str]) -> float:
    """Rates cells as rooms, from 0 to nearly 3.

    A word like "hall" counts 1.5, a name with a number 1, and another short text less. The average
    is up to doubled as the cells repeat, because rooms are used again and again.
    """

    def likeness(cell: str) -> float:
        if has_room_word(cell):
            return 1.5
        if is_date(cell) or is_unmistakable_time(cell) or len(cell) > 70:
            return 0
        if re.search(r"^\d+ [a-z]|@", cell):  # "3 hours", or an e-mail address.
            return 0.3
        if re.search(r"\d", cell) and read_number(cell) is None:
            return 1
        return 0.65 if len(plain_id(cell)) > 2 else 0

    repetition = 1 - variety(cells)
    return sum(map(likeness, cells)) / len(cells) * (1 + repetition)
