"""Who is on a staff list, but marked as not taking part."""

from proctor_local.domain.wording.text import fold
from proctor_local.files.cells import words
from proctor_local.files.cells.values import is_yes_or_no, read_yes_or_no
from proctor_local.files.report import ReadingReport
from proctor_local.files.tables.layout import Layout, Meaning, Row

_ACTIVE = words.phrases("active, current, actif, aktiv, activo")


def _says_so(cell: str) -> bool:
    return is_yes_or_no(cell) or fold(cell) in (*_ACTIVE, *words.NOT_TAKING_PART)


MEANINGS = (
    Meaning(
        "takes_part",
        "Takes part",
        """takes part, taking part, participates, participating, invigilates, invigilating,
        proctors, proctoring, this term, this semester, this session, active, available!, working!,
        include, included, willing, on rota, in pool, opted in, opt in, actif, participe, aktiv,
        nimmt teil, teilnahme, activo, participa""",
        _says_so,
    ),
    Meaning("opted_out", "Doesn't take part", ", ".join(words.NOT_TAKING_PART), is_yes_or_no),
)


def claim_status_column(layout: Layout, chosen: object) -> None:
    """ "Status" is a class in some lists, and "active" or "left" in others."""
    column = layout.column_of("class")
    if column is None or column == chosen or layout.has("takes_part"):
        return
    if layout.share_that(column, lambda cell: _says_so(cell) and not is_yes_or_no(cell)) > 0.8:
        layout.columns[column] = "takes_part"


def unexplained_marks(layout: Layout, report: ReadingReport) -> dict[int, bool]:
    """Unread columns of yes and no that the user says are about this, with the mark that is out."""
    found: dict[int, bool] = {}
    for column in (c for c in range(layout.sheet.width) if c not in layout.columns):
        cells, name = layout.samples(column), layout.name_of(column)
        if cells and all(is_yes_or_no(cell) and not cell.isdecimal() for cell in cells):
            options = {
                "no": "No, everyone takes part",
                "no-is-out": "Yes, leave out each no",
                "yes-is-out": "Yes, leave out each yes",
            }
            answer = report.ask(
                f"part:{fold(name)}", f"Does {name} say who takes part?", options, "no"
            )
            found |= {} if answer == "no" else {column: answer == "yes-is-out"}
    return found


def is_out(row: Row, marks: dict[int, bool], report: ReadingReport) -> bool:
    said = row["takes_part"]
    if fold(said) in words.NOT_TAKING_PART or row.read("opted_out", read_yes_or_no):
        return True
    if "takes_part" in row.columns and not said:
        name = row.layout.name_of(row.columns["takes_part"])
        question = f"{name} is empty for some ({row.where}, for one). Do they take part?"
        return (
            report.ask("part-blank", question, {"yes": "Yes", "no": "No, leave them out"}) == "no"
        )
    if said and fold(said) not in _ACTIVE and not row.read("takes_part", read_yes_or_no):
        return True
    if any(
        is_yes_or_no(row.cells[c]) and read_yes_or_no(row.cells[c]) == out
        for c, out in marks.items()
    ):
        return True
    named = {row.columns.get(key) for key in ("name", "first_name", "surname")}
    for column, cell in enumerate(row.cells):
        if column not in named and fold(cell) in words.NOT_TAKING_PART and not _is_own_export(row):
            options = {"out": "Leave them out", "in": "They take part"}
            question = f"Some people are marked “{cell}” ({row.where}, for one)."
            return report.ask(f"part:{fold(cell)}", question, options, "out") == "out"
    return False


def _is_own_export(row: Row) -> bool:
    return row.layout.headers[:4] == ["id", "name", "email", "class"]
