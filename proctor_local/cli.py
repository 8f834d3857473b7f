"""The `proctor-local` command. Heavy libraries are imported by the commands that need them."""

import math
import sys
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import click

from proctor_local import __version__
from proctor_local.domain.errors import RefusalError
from proctor_local.domain.settings import Preset
from proctor_local.domain.term import Term
from proctor_local.domain.wording.text import counted
from proctor_local.files.opening.sheet import column_index
from proctor_local.files.report import Choices, Where
from proctor_local.solver.parameters import Method

REFUSED = 2
_PATH = click.Path(path_type=Path)
_answer_option = click.option(
    "--answer",
    "answers",
    multiple=True,
    metavar="KEY=VALUE",
    help="Answer a question about a file.",
)


def main(arguments: Sequence[str] | None = None) -> None:
    try:
        command.main(arguments, "proctor-local", standalone_mode=False, windows_expand_args=False)
    except (RefusalError, click.ClickException) as error:
        _tell(error.format_message() if isinstance(error, click.ClickException) else str(error))
        sys.exit(REFUSED)
    except click.Abort:
        sys.exit(130)


def _tell(text: str) -> None:
    click.echo(text, err=True)


@click.group(invoke_without_command=True)
@click.option(
    "--data-dir", type=_PATH, help="Where the data is kept. Default: your user data folder."
)
@click.option("--port", type=click.IntRange(0, 65535), help="The port to listen on, if it is free.")
@click.option("--no-browser", is_flag=True, help="Print the address without opening it.")
@click.version_option(__version__)
@click.pass_context
def command(
    context: click.Context, data_dir: Path | None, port: int | None, no_browser: bool
) -> None:
    """Staff a term of exams. With no command, starts the app and prints its address."""
    if context.invoked_subcommand is None:
        from proctor_local.launcher import launch

        launch(data_dir, port, open_browser=not no_browser)


@command.command()
@click.argument("folder", type=_PATH)
@click.option("--out", type=_PATH, required=True, help="The CSV file to write the schedule to.")
@click.option(
    "--preset", type=click.Choice([p.value for p in Preset]), default=Preset.RECOMMENDED.value
)
@click.option("--method", type=click.Choice([m.value for m in Method]), default=Method.BEST.value)
@click.option("--seconds", type=click.FloatRange(0, 86400), help="Stop after this long.")
@click.option("--generations", type=click.IntRange(0), help="Stop after this many generations.")
@click.option(
    "--seed", type=click.IntRange(0), default=0, help="Another seed gives another schedule."
)
@_answer_option
def solve(
    folder: Path,
    out: Path,
    preset: str,
    method: str,
    seconds: float | None,
    generations: int | None,
    seed: int,
    answers: Sequence[str],
) -> None:
    """Make a schedule from the exams, proctors, availability and locked files in FOLDER."""
    from proctor_local.domain.rules.checking import breaches
    from proctor_local.files.export.clean import as_csv, schedule_table
    from proctor_local.files.folder import read_folder
    from proctor_local.solver.solve import solve as solve_term

    if seconds is not None and math.isnan(seconds):
        raise RefusalError("--seconds needs a number.")
    if out.is_dir() or not out.parent.is_dir():
        raise RefusalError(f"{out} can't be written: name a file in a folder that exists.")
    notes: list[str] = []
    term = read_folder(folder, Choices(_pairs(answers)), notes.append)
    term = term.with_settings(replace(term.settings, preset=Preset(preset)))
    result = solve_term(term, Method(method), seconds=seconds, generations=generations, seed=seed)
    try:
        out.write_bytes(as_csv(schedule_table(result.term)))
    except OSError as error:
        raise RefusalError(f"{out} can't be written: {error.strerror}.") from error
    for note in notes:
        _tell(note)
    if broken := list(breaches(result.term)):
        _tell(f"{counted(len(broken), 'problem')} to mend by hand. The first: {broken[0]}")
    filled = term.seats - result.score.open_seats
    click.echo(
        f"{filled:,} of {counted(term.seats, 'seat')} filled, {result.score.open_seats:,} open. "
        f"Score {result.score.total:.2f} ({preset}). {result.proof}".strip()
    )
    for sentence in result.rule_costs:
        click.echo(sentence)


@command.command()
@click.argument(
    "kind", type=click.Choice(["exams", "proctors", "availability", "schedule", "arrangements"])
)
@click.argument("file", type=_PATH)
@click.option("--term", "folder", type=_PATH, help="A folder with the term's exams and proctors.")
@click.option("--sheet", help="The sheet to read; * for all that fit.")
@click.option("--header-row", type=click.IntRange(0), help="The header's (last) row; 0 for none.")
@click.option("--column", "columns", multiple=True, metavar="LETTER=MEANING", help="Like C=room.")
@click.option("--date-order", type=click.Choice(["dmy", "mdy", "ymd"]))
@click.option("--encoding", help="The code page of a file that isn't Unicode, like cp1250.")
@click.option("--not-free", is_flag=True, help="The file lists when people are not free.")
@click.option(
    "--skip-row", "skipped", multiple=True, metavar="[SHEET!]ROW", help="Leave a row out."
)
@_answer_option
def read(
    kind: str,
    file: Path,
    folder: Path | None,
    header_row: int | None,
    columns: Sequence[str],
    not_free: bool,
    skipped: Sequence[str],
    answers: Sequence[str],
    **named_answers: str | None,
) -> None:
    """Read FILE as the import page would, and print it as a clean CSV file."""
    from proctor_local.files.export.clean import as_csv
    from proctor_local.files.export.convert import clean_table
    from proctor_local.files.folder import file_bytes, read_folder
    from proctor_local.files.reading import Kind

    given = {key.replace("_", "-"): value for key, value in named_answers.items() if value}
    choices = Choices(
        answers=given | ({"marks": "not-free"} if not_free else {}) | _pairs(answers),
        header_row=header_row,
        columns=_column_choices(columns, [meaning.key for meaning in Kind(kind).meanings]),
        skipped=frozenset(map(_where, skipped)),
    )
    term = Term("")
    if not folder and kind in ("schedule", "arrangements"):
        raise RefusalError(f"Reading {kind} needs the term's exams: name their folder with --term.")
    if folder:
        term = read_folder(folder, Choices(), lambda _: None, with_answers_and_locks=False)
    table, notes = clean_table(Kind(kind), file.name, file_bytes(file), term, choices)
    for note in notes:
        _tell(note)
    click.echo(as_csv(table), nl=False)


@command.command("self-test")
def self_test() -> None:
    """Try the whole job in a scratch folder, and check each result."""
    from proctor_local.selftest import run

    for passed in run():
        click.echo(f"ok  {passed}")


def _pairs(options: Sequence[str]) -> dict[str, str]:
    for option in options:
        if "=" not in option:
            raise RefusalError(f"“{option}” needs an equals sign, as in date-order=dmy.")
    return {key: value for key, _, value in (option.rpartition("=") for option in options)}


def _column_choices(options: Sequence[str], meanings: list[str]) -> dict[int, str]:
    choices = {}
    for column, meaning in _pairs(options).items():
        if not (column.isascii() and (column.isalpha() or column.isdecimal())):
            raise RefusalError(f"“{column}” is not a column's letter or number.")
        if meaning not in ("", *meanings):
            raise RefusalError(f"“{meaning}” is not one of: {', '.join(meanings)}.")
        choices[int(column) - 1 if column.isdecimal() else column_index(column)] = meaning
    return choices


def _where(option: str) -> Where:
    sheet, _, row = option.rpartition("!")
    if not row.isdecimal():
        raise RefusalError(f"“{option}” is not a row's number.")
    return Where(sheet, int(row))
