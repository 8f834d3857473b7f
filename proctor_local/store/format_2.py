"""The migration from format 1 to format 2.

It adds three columns, and brings each term's rows and history into line with format 2:

- A closed pay period holds the rates that it is priced by.
- Undo passes over a history step that only marked letters as sent.
- Each person's latest letter remembers the shifts of their earlier letters.
- Each imported timetable file is a source, which is worked out from the history of imports.

Worked shifts need nothing here: they get attendance records at the next change, like any others.

The migration works on plain rows and JSON, so that later changes to the classes can't affect it.
So a step's state is the text of a `history.StepState`, and a "notice" is the JSON of one shift as
a letter states it. A "record row" is a row of the `record` table.
"""

import hashlib
import json
from collections import Counter
from collections.abc import Callable
from typing import Any, NamedTuple

from peewee import SqliteDatabase

Plain = dict[str, Any]
"""A table row, or a parsed JSON object."""
_NEW_COLUMNS = (
    "ALTER TABLE post ADD COLUMN more TEXT NOT NULL DEFAULT '{}'",
    "ALTER TABLE proctor ADD COLUMN more TEXT NOT NULL DEFAULT '{}'",
    "ALTER TABLE step ADD COLUMN format INTEGER NOT NULL DEFAULT 1",
)
_SOURCE_POST_FIELDS = (
    "start",
    "minutes",
    "building",
    "room",
    "seats",
    "role",
    "min_class",
    "seat_basis",
    "exams",
    "origin",
    "id",
)
# Format 1 stored an import as a step with this label, followed by the file's name.
_IMPORT_LABEL = "Import "


def to_format_2(database: SqliteDatabase) -> None:
    """Upgrades a database in format 1. The caller supplies the transaction."""
    for statement in _NEW_COLUMNS:
        database.execute_sql(statement)
    for term_id, settings in database.execute_sql("SELECT id, settings FROM term").fetchall():
        _TermUpgrade(database, term_id, json.loads(settings)["rates"]).run()


class _StoredChange(NamedTuple):
    """One row's change, as the history of formats 1 and 2 stores it."""

    table: str
    before: Plain | None
    after: Plain | None

    @property
    def row(self) -> Plain:
        """The row after the change or, if the change deletes it, the row before."""
        return self.after or self.before or {}


class _TermUpgrade:
    """Upgrades one term: first its history, oldest step first, and then its record rows."""

    def __init__(self, database: SqliteDatabase, term_id: str, rates: list[Plain]) -> None:
        self._execute: Callable[..., Any] = database.execute_sql
        self._term_id = term_id
        self._rates = rates
        self._sources: dict[str, Plain] = {}
        """By id, the sources after the imports replayed so far, even those waiting for Redo."""
        self._present_sources: list[Plain] = []
        """The sources after the latest import that has not been undone."""
        self._notices_sent: dict[str, dict[str, Plain]] = {}
        """By person id and then post id, every shift that a letter ever told the person of."""

    def run(self) -> None:
        query = "SELECT id, label, state, changes FROM step WHERE term_id = ? ORDER BY id"
        for step_id, label, state, changes_json in self._execute(query, [self._term_id]).fetchall():
            self._upgrade_step(step_id, label, state, changes_json)
        for source in self._present_sources:
            self._insert(self._record_row("sources", source))
        self._upgrade_record_rows()

    def _upgrade_step(self, step_id: int, label: str, state: str, changes_json: str) -> None:
        changes = [
            _StoredChange(table, self._upgraded_row(before), self._upgraded_row(after))
            for table, before, after in json.loads(changes_json)
        ]
        rows = [row for change in changes for row in (change.before, change.after) if row]
        only_sends_letters = bool(rows) and all(row.get("kind") == "sent" for row in rows)
        if only_sends_letters:
            state = "told" if state == "done" else "superseded"
            self._remember_notices(rows)
        elif label.startswith(_IMPORT_LABEL) and state != "superseded":
            changes += self._replay_import(step_id, label.removeprefix(_IMPORT_LABEL), changes)
            if state == "done":
                self._present_sources = list(self._sources.values())
        update = "UPDATE step SET state = ?, changes = ? WHERE id = ?"
        self._execute(update, [state, _compact_json(changes), step_id])

    def _upgrade_record_rows(self) -> None:
        """Gives closed pay periods their rates, and sent letters their withdrawn notices."""
        query = "SELECT id, kind, data FROM record WHERE term_id = ? AND kind IN (?, ?)"
        found = self._execute(query, [self._term_id, "closed_weeks", "sent"]).fetchall()
        for row_id, kind, data in found:
            if kind == "sent":
                self._keep_withdrawn_notices(json.loads(data))
            else:
                delete = "DELETE FROM record WHERE term_id = ? AND id = ?"
                self._execute(delete, [self._term_id, row_id])
                self._insert(self._closed_pay_period_row(data))

    def _upgraded_row(self, row: Plain | None) -> Plain | None:
        """A row from a history step, converted to format 2. Only a closed pay period changes."""
        if row and row.get("kind") == "closed_weeks":
            return self._closed_pay_period_row(row["data"])
        return row

    def _closed_pay_period_row(self, data: str) -> Plain:
        """A closed pay period's row with the term's present rates, which format 1 priced it by."""
        closed = json.loads(data)
        if self._rates:
            closed["rates"] = self._rates
        return self._record_row("closed_weeks", closed)

    def _record_row(self, kind: str, value: Plain, **fields_outside_key: object) -> Plain:
        """A row of the `record` table. Its id is a hash of `kind` and `value` alone."""
        row_id = hashlib.sha256(f"{kind}{_compact_json(value)}".encode()).hexdigest()[:24]
        data = _compact_json(value | fields_outside_key)
        return {"term_id": self._term_id, "id": row_id, "kind": kind, "data": data}

    def _insert(self, record_row: Plain) -> None:
        values = [record_row[name] for name in ("term_id", "id", "kind", "data")]
        self._execute("INSERT INTO record (term_id, id, kind, data) VALUES (?, ?, ?, ?)", values)

    def _remember_notices(self, letter_rows: list[Plain]) -> None:
        for row in letter_rows:
            letter = json.loads(row["data"])
            notices = self._notices_sent.setdefault(letter["person"]["id"], {})
            for notice in letter["notices"]:
                notices[notice["post_id"]] = notice

    def _keep_withdrawn_notices(self, letter: Plain) -> None:
        """Stores a "printed" copy of a person's latest letter, which lists the withdrawn shifts.

        Those are the shifts that were in earlier letters but aren't in this one. Later calendar
        files cancel them. If there are none, nothing is stored.
        """
        current_post_ids = {notice["post_id"] for notice in letter["notices"]}
        ever_sent = self._notices_sent.get(letter["person"]["id"], {})
        withdrawn = [
            notice for post_id, notice in ever_sent.items() if post_id not in current_post_ids
        ]
        if withdrawn:
            self._insert(self._record_row("printed", letter, withdrawn=withdrawn))

    def _replay_import(
        self, step_id: int, file_name: str, changes: list[_StoredChange]
    ) -> list[_StoredChange]:
        """Applies an import step to the sources, and gives the changes to the sources' rows.

        The import belongs to the source of which it changed the most posts, or else to a new
        source. That source takes the file's name and gets the posts that no source had.
        """
        post_changes = [
            change
            for change in changes
            if change.table == "post" and change.row["origin"] == "timetable"
        ]
        if not post_changes:
            return []
        owners = self._source_ids_by_post()
        imported_id = _most_changed_source(post_changes, owners) or f"import-{step_id}"

        posts_by_source = self._posts_by_source()
        posts_by_source.setdefault(imported_id, {})
        for change in post_changes:
            post_id = change.row["id"]
            posts = posts_by_source[owners.get(post_id, imported_id)]
            posts.pop(post_id, None)
            if change.after:
                posts[post_id] = _as_source_post(change.after)

        source_changes = []
        for source_id, posts in posts_by_source.items():
            name = file_name if source_id == imported_id else self._sources[source_id]["name"]
            source = {"name": name, "posts": list(posts.values()), "id": source_id}
            if source != self._sources.get(source_id):
                source_changes.append(self._replace_source(source))
        return source_changes

    def _posts_by_source(self) -> dict[str, dict[str, Plain]]:
        """By source id, a new dict of that source's posts by post id."""
        return {
            source_id: {post["id"]: post for post in source["posts"]}
            for source_id, source in self._sources.items()
        }

    def _source_ids_by_post(self) -> dict[str, str]:
        return {
            post["id"]: source_id
            for source_id, source in self._sources.items()
            for post in source["posts"]
        }

    def _replace_source(self, source: Plain) -> _StoredChange:
        """Remembers the new state of a source, and gives the change to its row."""
        old_source = self._sources.get(source["id"])
        self._sources[source["id"]] = source
        before = self._record_row("sources", old_source) if old_source else None
        return _StoredChange("record", before, self._record_row("sources", source))


def _most_changed_source(post_changes: list[_StoredChange], owners: dict[str, str]) -> str | None:
    """The id of the source that had the most of the changed posts. None if none had any."""
    old_post_ids = [change.before["id"] for change in post_changes if change.before]
    counts = Counter(owners[post_id] for post_id in old_post_ids if post_id in owners)
    if not counts:
        return None
    return max(counts, key=lambda source_id: counts[source_id])


def _as_source_post(post_row: Plain) -> Plain:
    """A row of the `post` table, as the JSON object that a source holds."""
    post = {field: post_row[field] for field in _SOURCE_POST_FIELDS}
    post["exams"] = json.loads(post_row["exams"])
    return post


def _compact_json(value: object) -> str:
    return json.dumps(value, separators=(",", ":"))
