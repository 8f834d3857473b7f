"""One file to send with a question: versions, counts and the log, and nothing about anyone."""

import platform
import re
import sqlite3
import sys
from collections.abc import Iterator
from pathlib import Path

from proctor_local import __version__
from proctor_local.domain.rules.book import rules_in_use
from proctor_local.domain.term import Term
from proctor_local.store import Store

_LIBRARIES = ("numpy", "peewee", "jinja2", "click", "openpyxl", "xhtml2pdf", "reportlab", "pypdf")
_MOST_LOG_LINES = 2000

# A message in the log may quote a proctor's name, and a path may hold the user's name. So the
# report keeps only the groups of these three patterns, and drops every other line.
_LOG_ENTRY = re.compile(
    r"(\d{4}-\d\d-\d\d [\d:,]+ [A-Z]+ [\w.]+):"  # The time, the level and the logger.
    r"(?: ("
    r"(?:GET|POST) /[a-z0-9/-]* failed$"  # Then a request that failed,
    r"|[A-Z][a-z]*(?: [a-z]+){2,}(?=:|$)"  # or three or more words, only the first with a capital.
    r"))?"
)
_TRACEBACK_FRAME = re.compile(
    r'(  )File ".*?([\w<>-]+(?:\.py|\.html)?)", '  # The indent, and the file without its folder.
    r"(line \d+, in [\w<> ]+)"
)
_EXCEPTION = re.compile(
    r"((?:\w+\.)*\w+(?:Error|Exception|NotFound))(?::|$)"  # The class, without the message.
    r"( \[\w+ \d+\])?"  # The system's code, such as [Errno 28].
)


def support_report(store: Store, log_file: Path | None) -> str:
    """The text of the report: versions, the size of each term, and the end of the log."""
    second_folder = "set" if store.second_folder.status.folder else "none"
    lines = [
        f"Proctor Local {__version__}, {store.clock():%Y-%m-%d %H:%M}",
        platform.platform(),
        f"Python {platform.python_version()}, SQLite {sqlite3.sqlite_version}",
        ", ".join(_loaded_library_versions()),
        f"Data file: {store.path.stat().st_size:,} bytes; {len(store.backups.all())} backups",
        f"Second folder: {second_folder}",
    ]
    for number, term_entry in enumerate(store.terms(), 1):
        lines += _describe_term(number, store.term(term_entry.id))
    lines.append("\nThe log, without anything that it quotes:")
    if log_file:
        lines += list(_anonymous_log_lines(log_file))[-_MOST_LOG_LINES:]
    return "\n".join(lines) + "\n"


def _loaded_library_versions() -> Iterator[str]:
    """The name and version of each library that the app has imported so far."""
    for name in _LIBRARIES:
        if name in sys.modules:
            version = vars(sys.modules[name]).get("__version__", "")
            yield f"{name} {version}".strip()


def _describe_term(number: int, term: Term) -> list[str]:
    """Two lines on a term, which is known only by its number: its counts, and the rules in use."""
    counts = [
        f"{len(term.proctors)} proctors",
        f"{len(term.posts)} posts",
        f"{len(term.days)} days",
        f"{len(term.shifts)} shifts",
        f"{len(term.attendance)} attendance",
        f"{len(term.closed_weeks)} closed_weeks",
        f"{len(term.sent)} sent",
        f"{term.seats} seats",
        f"{term.open_seats} open",
    ]
    rule_numbers = sorted({int(hard_rule.rule) for hard_rule in rules_in_use(term)})
    return [
        f"Term {number}: {', '.join(counts)}",
        f"  hard rules {rule_numbers}, {len(term.settings.pay_rules)} pay rules",
    ]


def _anonymous_log_lines(log_file: Path) -> Iterator[str]:
    """The parts of the log and its older copies that can name nobody, oldest first."""
    # An older copy has a higher number after the log's name.
    for path in sorted(log_file.parent.glob(f"{log_file.name}*"), reverse=True):
        try:
            text = path.read_text("utf-8", "replace")
        except OSError:
            continue
        for line in text.splitlines():
            kept = _anonymous_part(line)
            if kept:
                yield kept


def _anonymous_part(line: str) -> str:
    for pattern in (_LOG_ENTRY, _TRACEBACK_FRAME, _EXCEPTION):
        match = pattern.match(line)
        if match:
            return " ".join(group for group in match.groups() if group)
    return ""
