"""One file to send with a question: versions, counts and the log, and nothing about anyone."""

import platform
import re
import sqlite3
import sys
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from proctor_local import __version__
from proctor_local.domain.rules.book import rules_in_use
from proctor_local.store import Store

_LIBRARIES = ("numpy", "peewee", "jinja2", "click", "openpyxl", "xhtml2pdf", "reportlab", "pypdf")
_MOST_LINES = 2000
# A message may quote a name, and a path the user's. So only these parts of the log are kept.
_KEPT = (
    re.compile(
        r"(\d{4}-\d\d-\d\d [\d:,]+ [A-Z]+ [\w.]+):"
        r"(?: ((?:GET|POST) /[a-z0-9/-]* failed$|[A-Z][a-z]*(?: [a-z]+){2,}(?=:|$)))?"
    ),
    re.compile(r'(  )File ".*?([\w<>-]+(?:\.py|\.html)?)", (line \d+, in [\w<> ]+)'),
    re.compile(r"((?:\w+\.)*\w+(?:Error|Exception|NotFound))(?::|$)( \[\w+ \d+\])?"),
)


def _log_lines(log_file: Path) -> Iterator[str]:
    for path in sorted(log_file.parent.glob(f"{log_file.name}*"), reverse=True):
        with suppress(OSError):
            for line in path.read_text("utf-8", "replace").splitlines():
                if found := next(filter(None, (kept.match(line) for kept in _KEPT)), None):
                    yield " ".join(filter(None, found.groups()))


def _counts(store: Store) -> Iterator[str]:
    for number, entry in enumerate(store.terms(), 1):
        term = store.term(entry.id)
        parts = ("proctors", "posts", "days", "shifts", "attendance", "closed_weeks", "sent")
        counts = (f"{len(getattr(term, part))} {part}" for part in parts)
        yield f"Term {number}: {', '.join(counts)}, {term.seats} seats, {term.open_seats} open"
        rules = sorted({int(rule.rule) for rule in rules_in_use(term)})
        yield f"  hard rules {rules}, {len(term.settings.pay_rules)} pay rules"


def support_report(store: Store, log_file: Path | None) -> str:
    loaded = (name for name in _LIBRARIES if name in sys.modules)
    lines = [
        f"Proctor Local {__version__}, {store.clock():%Y-%m-%d %H:%M}",
        platform.platform(),
        f"Python {platform.python_version()}, SQLite {sqlite3.sqlite_version}",
        ", ".join(
            f"{name} {vars(sys.modules[name]).get('__version__', '')}".strip() for name in loaded
        ),
        f"Data file: {store.path.stat().st_size:,} bytes; {len(store.backups.all())} backups",
        f"Second folder: {'set' if store.second_folder.status.folder else 'none'}",
        *_counts(store),
        "\nThe log, without anything that it quotes:",
        *(list(_log_lines(log_file))[-_MOST_LINES:] if log_file else ()),
    ]
    return "\n".join(lines) + "\n"
