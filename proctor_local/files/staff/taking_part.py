"""Finding the people who are on a staff list but are marked as not taking part this term."""

from proctor_local.domain.wording.text import fold
from proctor_local.files.cells import words
from proctor_local.files.cells.values import is_yes_or_no, read_yes_or_no
from proctor_local.files.report import ReadingReport
from proctor_local.files.tables.layout import Layout, Meaning, Row

_ACTIVE = words.phrases("active, current, actif, aktiv, activo")


def says_whether_active(cell: str) -> bool:
    """Whether a cell is a yes, a no, or a word like "active" or "retired"."""
    return is_yes_or_no(cell) or fold(cell) in (*_ACTIVE, *words.NOT_TAKING_PART)


# A name that ends in "!" must be the whole header.
MEANINGS = (
    Meaning(
        "takes_part",
        "Takes part",
        """takes part, taking part, participates, participating, invigilates, invigilating,
        proctors, proctoring, this term, this semester, this session, active, available!, working!,
        include, included, willing, on rota, in pool, opted in, opt in, actif, participe, aktiv,
        nimmt teil, teilnahme, activo, participa""",
        says_whether_active,
    ),
    Meaning("opted_out", "Doesn't take part", ", ".join(words.NOT_TAKING_PART), is_yes_or_no),
)


def reassign_status_column(layout: Layout) -> None:
    """Changes the class column to "takes part" if it holds words like "active" and "left".

    The header "Status" is used for both. Nothing changes if another column says who takes part.
    """
    column = layout.column_of("class")
    if column is None or layout.has("takes_part"):
        return
    if layout.share_that(column, _is_status_word) > 0.8:
        layout.columns[column] = "takes_part"


def _is_status_word(cell: str) -> bool:
    return says_whether_active(cell) and not is_yes_or_no(cell)


def are_yes_or_no(cells: list[str]) -> bool:
    """Whether a column's cells are all a yes or a no, and are not numbers."""
    return bool(cells) and all(is_yes_or_no(cell) and not cell.isdecimal() for cell in cells)


def ask_about_yes_no_columns(layout: Layout, report: ReadingReport) -> dict[int, bool]:
    """Asks what a yes means in each unused column of yes and no. A qualification gets its meaning.

    The result has the columns that say who takes part, each with the cell value that leaves a
    person out: True for yes, or False for no. Until the user answers, no column does.
    """
    qualifications = {
        "head": "They can be a head proctor",
        "sae": "They can work special arrangements",
    }
    options = {
        "no": "Nothing that matters here",
        **{key: label for key, label in qualifications.items() if not layout.has(key)},
        "no-is-out": "They work this term: leave out the others",
        "yes-is-out": "They don't work this term: leave them out",
    }
    excluding_answers = {}
    for column in layout.unused_columns:
        if column in report.choices.columns or not are_yes_or_no(layout.samples(column)):
            continue
        name = layout.name_of(column)
        question = f"Some people have a yes under “{name}”. What does that say about them?"
        answer = report.ask(f"part:{fold(name)}", question, options, "no")
        if answer in qualifications:
            layout.assign(column, answer)
        elif answer != "no":
            excluding_answers[column] = answer == "yes-is-out"
    return excluding_answers


def is_not_taking_part(row: Row, excluding_answers: dict[int, bool], report: ReadingReport) -> bool:
    """Whether a row's person is marked as not taking part.

    The mark may be in a column for that purpose, in a column of `excluding_answers` (from
    `ask_about_yes_no_columns`), or a remark like "retired". If the "takes part" cell is empty, the
    user is asked, and those last two are not looked at. Raises `RowFault` for a cell that can't be
    read in a column for that purpose.
    """
    status = row["takes_part"]
    if fold(status) in words.NOT_TAKING_PART or row.read("opted_out", read_yes_or_no):
        return True
    if "takes_part" in row.columns and not status:
        name = row.layout.name_of(row.columns["takes_part"])
        question = f"{name} is empty for some ({row.where}, for one). Do they take part?"
        options = {"yes": "Yes", "no": "No, leave them out"}
        return report.ask("part-blank", question, options) == "no"
    if status and fold(status) not in _ACTIVE and not row.read("takes_part", read_yes_or_no):
        return True
    for column, excluding_answer in excluding_answers.items():
        cell = row.cells[column]
        if is_yes_or_no(cell) and read_yes_or_no(cell) == excluding_answer:
            return True
    return _is_excluded_by_remark(row, report)


def _is_excluded_by_remark(row: Row, report: ReadingReport) -> bool:
    """Whether a cell other than the name says "retired" or the like.

    False if the user says that such people take part, or if the headers are the product's own.
    """
    name_columns = {row.columns.get(key) for key in ("name", "first_name", "surname")}
    for column, cell in enumerate(row.cells):
        says_not_taking_part = column not in name_columns and fold(cell) in words.NOT_TAKING_PART
        if says_not_taking_part and not _has_own_headers(row):
            options = {"out": "Leave them out", "in": "They take part"}
            question = f"Some people are marked “{cell}” ({row.where}, for one)."
            return report.ask(f"part:{fold(cell)}", question, options, "out") == "out"
    return False


def _has_own_headers(row: Row) -> bool:
    """Whether the headers begin like those of a staff list that the product writes."""
    return row.layout.headers[:4] == ["id", "name", "email", "class"]
