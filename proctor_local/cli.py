"""The `proctor-local` command. Heavy libraries are imported by the commands that need them."""

import math
import sys
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

import click

from proctor_local import __version__
from proctor_local.domain.errors import RefusalError
from proctor_local.domain.settings import Preset
from proctor_local.domain.term import Term
from proctor_local.domain.wording.text import counted
from proctor_local.files.opening.sheet import column_index
from proctor_local.files.report import Choices, Where
from proctor_local.memory import collect_less_often
from proctor_local.solver.parameters import Method

if TYPE_CHECKING:
    from proctor_local.solver.solve import Result

REFUSED = 2
"""The exit status after a refusal or a mistake in the arguments."""
_STATUS_AFTER_CTRL_C = 130
_HIGHEST_PORT = 65535
_SECONDS_IN_A_DAY = 86400
_PATH = click.Path(path_type=Path)
_answer_option = click.option(
    "--answer",
    "answers",
    multiple=True,
    metavar="KEY=VALUE",
    help="Answer a question about a file.",
)


def main(arguments: Sequence[str] | None = None) -> None:
    """Runs the command with these arguments, or else with those of the process.

    After a RefusalError or a mistake in the arguments, this prints one message on standard error
    and exits with the status `REFUSED`.
    """
    collect_less_often()
    try:
        command.main(arguments, "proctor-local", standalone_mode=False, windows_expand_args=False)
    except click.ClickException as error:
        _print_on_stderr(error.format_message())
        sys.exit(REFUSED)
    except RefusalError as refusal:
        _print_on_stderr(str(refusal))
        sys.exit(REFUSED)
    except click.Abort:
        sys.exit(_STATUS_AFTER_CTRL_C)


def _print_on_stderr(text: str) -> None:
    """Keeps a message out of the result, which may be redirected to a file."""
    click.echo(text, err=True)


@click.group(invoke_without_command=True)
@click.option(
    "--data-dir", type=_PATH, help="Where the data is kept. Default: your user data folder."
)
@click.option(
    "--port", type=click.IntRange(0, _HIGHEST_PORT), help="The port to listen on, if it is free."
)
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
@click.option(
    "--seconds", type=click.FloatRange(0, _SECONDS_IN_A_DAY), help="Stop after this long."
)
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
    term = read_folder(folder, Choices(_parse_pairs(answers)), notes.append)
    term = term.with_settings(replace(term.settings, preset=Preset(preset)))
    result = solve_term(term, Method(method), seconds=seconds, generations=generations, seed=seed)
    try:
        out.write_bytes(as_csv(schedule_table(result.term)))
    except OSError as error:
        raise RefusalError(f"{out} can't be written: {error.strerror}.") from error
    for note in notes:
        _print_on_stderr(note)
    if problems := list(breaches(result.term)):
        count = counted(len(problems), "problem")
        _print_on_stderr(f"{count} to mend by hand. The first: {problems[0]}")
    for line in _describe_result(result):
        click.echo(line)


def _describe_result(result: "Result") -> Iterator[str]:
    """The lines that `solve` prints, the gravest first."""
    from proctor_local.domain.outlook.empty_rooms import describe_empty_rooms
    from proctor_local.domain.outlook.proof import CUT_SHORT
    from proctor_local.domain.score.book import IF_NEEDED
    from proctor_local.domain.score.penalties import total_count

    term = result.term
    if result.empty_rooms:
        yield f"{describe_empty_rooms(result.empty_rooms)}."
    open_seats = result.score.open_seats
    filled_seats = term.seats - open_seats
    yield (
        f"{filled_seats:,} of {counted(term.seats, 'seat')} filled, {open_seats:,} open. "
        f"Score {result.score.total:.2f} ({term.settings.preset}). {result.proof}".strip()
    )
    yield from result.rule_costs
    if IF_NEEDED.in_use(term):
        shifts = total_count(term, IF_NEEDED)
        are_in = counted(shifts, "shift is in a time", "shifts are in times")
        yield f"{are_in} offered only if needed."
    if result.cut_short:
        yield CUT_SHORT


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
    "--skip-row", "rows_to_skip", multiple=True, metavar="[SHEET!]ROW", help="Leave a row out."
)
@_answer_option
def read(
    kind: str,
    file: Path,
    folder: Path | None,
    header_row: int | None,
    columns: Sequence[str],
    not_free: bool,
    rows_to_skip: Sequence[str],
    answers: Sequence[str],
    **named_answers: str | None,
) -> None:
    """Read FILE as the import page would, and print it as a clean CSV file."""
    from proctor_local.files.export.clean import as_csv
    from proctor_local.files.export.convert import clean_table
    from proctor_local.files.folder import file_bytes, read_folder
    from proctor_local.files.reading import Kind

    choices = Choices(
        answers=_collect_answers(named_answers, not_free, answers),
        header_row=header_row,
        columns=_parse_columns(columns, [meaning.key for meaning in Kind(kind).meanings]),
        skipped=frozenset(map(_parse_row, rows_to_skip)),
    )
    if folder:
        term = read_folder(folder, Choices(), lambda _: None, with_answers_and_locks=False)
    elif kind in ("schedule", "arrangements"):
        raise RefusalError(f"Reading {kind} needs the term's exams: name their folder with --term.")
    else:
        term = Term("")
    table, notes = clean_table(Kind(kind), file.name, file_bytes(file), term, choices)
    for note in notes:
        _print_on_stderr(note)
    click.echo(as_csv(table), nl=False)


@command.command("self-test")
def self_test() -> None:
    """Try the whole job in a scratch folder, and check each result."""
    from proctor_local.selftest import run

    for check_name in run():
        click.echo(f"ok  {check_name}")


def _collect_answers(
    named_answers: dict[str, str | None], not_free: bool, answers: Sequence[str]
) -> dict[str, str]:
    """The answers to a file's questions, by the key of the question.

    `named_answers` holds the options that are named after a question: `--sheet`, `--date-order`
    and `--encoding`. The `answers` of `--answer` override those, and `--not-free` too.
    """
    collected = {key.replace("_", "-"): value for key, value in named_answers.items() if value}
    if not_free:
        # "marks" is the key of the question whether a file shows the free times or the others.
        collected["marks"] = "not-free"
    return collected | _parse_pairs(answers)


def _parse_pairs(options: Sequence[str]) -> dict[str, str]:
    """Options of the form KEY=VALUE, as a dict. Each is split at its last equals sign."""
    pairs = {}
    for option in options:
        if "=" not in option:
            raise RefusalError(f"“{option}” needs an equals sign, as in date-order=dmy.")
        key, _, value = option.rpartition("=")
        pairs[key] = value
    return pairs


def _parse_columns(options: Sequence[str], meanings: list[str]) -> dict[int, str]:
    """Options such as C=room or 3=room, as meanings by column index.

    Each meaning must be one of `meanings`, or else empty, which says to ignore the column.
    """
    chosen = {}
    for column, meaning in _parse_pairs(options).items():
        index = _parse_column(column)
        if meaning and meaning not in meanings:
            raise RefusalError(f"“{meaning}” is not one of: {', '.join(meanings)}.")
        chosen[index] = meaning
    return chosen


def _parse_column(column: str) -> int:
    """The index of a column that is given by its letters or its number: 0 for "A" or for "1"."""
    if column.isascii() and column.isdecimal() and column.strip("0"):
        return int(column) - 1
    if column.isascii() and column.isalpha():
        return column_index(column)
    raise RefusalError(f"“{column}” is not a column's letter, or its number from 1.")


def _parse_row(option: str) -> Where:
    """The row that an option of the form ROW or SHEET!ROW names."""
    sheet, _, row = option.rpartition("!")
    if not row.isdecimal():
        raise RefusalError(f"“{option}” is not a row's number.")
    return Where(sheet, int(row))
