"""The step from format 1 to format 2. It reads plain rows, so later classes can't change it.

Worked shifts need nothing here: they become records at the next change, as any others do.
"""

import hashlib
import json
from collections import Counter
from collections.abc import Callable
from typing import Any

from peewee import SqliteDatabase

Plain = dict[str, Any]
_COLUMNS = (
    "ALTER TABLE post ADD COLUMN more TEXT NOT NULL DEFAULT '{}'",
    "ALTER TABLE proctor ADD COLUMN more TEXT NOT NULL DEFAULT '{}'",
    "ALTER TABLE step ADD COLUMN format INTEGER NOT NULL DEFAULT 1",
)
_POST_FIELDS = "start minutes building room seats role min_class seat_basis exams origin id"


def to_format_2(database: SqliteDatabase) -> None:
    for statement in _COLUMNS:
        database.execute_sql(statement)
    for term_id, settings in database.execute_sql("SELECT id, settings FROM term").fetchall():
        _Upgrade(database, term_id, json.loads(settings)["rates"]).run()


def _text(value: object) -> str:
    return json.dumps(value, separators=(",", ":"))


class _Upgrade:
    def __init__(self, database: SqliteDatabase, term_id: str, rates: list[Plain]) -> None:
        self._sql: Callable[..., Any] = database.execute_sql
        self._term_id, self._rates = term_id, rates
        self._sources: dict[str, Plain] = {}
        self._told: dict[str, dict[str, Plain]] = {}

    def run(self) -> None:
        query = "SELECT id, label, state, changes FROM step WHERE term_id = ? ORDER BY id"
        present: list[Plain] = []
        for step_id, label, state, text in self._sql(query, [self._term_id]).fetchall():
            changes = [[table, *map(self._upgraded, sides)] for table, *sides in json.loads(text)]
            rows = [row for _, *sides in changes for row in sides if row]
            if rows and all(row.get("kind") == "sent" for row in rows):
                state = "told" if state == "done" else "superseded"
                self._remember_letters(rows)
            elif label.startswith("Import ") and state != "superseded":
                changes += self._source_changes(step_id, label.removeprefix("Import "), changes)
                if state == "done":
                    present = list(self._sources.values())
            update = "UPDATE step SET state = ?, changes = ? WHERE id = ?"
            self._sql(update, [state, _text(changes), step_id])
        for source in present:
            self._insert(self._record("sources", source))
        query = "SELECT id, kind, data FROM record WHERE term_id = ? AND kind IN (?, ?)"
        for key, kind, data in self._sql(query, [self._term_id, "closed_weeks", "sent"]).fetchall():
            if kind == "sent":
                self._keep_withdrawn(json.loads(data))
            else:
                self._sql("DELETE FROM record WHERE term_id = ? AND id = ?", [self._term_id, key])
                self._insert(self._upgraded({"kind": kind, "data": data}))

    def _record(self, kind: str, value: Plain, **uncounted: object) -> Plain:
        key = hashlib.sha256(f"{kind}{_text(value)}".encode()).hexdigest()[:24]
        return {"term_id": self._term_id, "id": key, "kind": kind, "data": _text(value | uncounted)}

    def _insert(self, row: Any) -> None:
        values = [row[name] for name in ("term_id", "id", "kind", "data")]
        self._sql("INSERT INTO record (term_id, id, kind, data) VALUES (?, ?, ?, ?)", values)

    def _upgraded(self, row: Plain | None) -> Plain | None:
        """A closed week keeps the rates that it is priced by today."""
        if row and row.get("kind") == "closed_weeks":
            rates = {"rates": self._rates} if self._rates else {}
            return self._record("closed_weeks", json.loads(row["data"]) | rates)
        return row

    def _remember_letters(self, rows: list[Plain]) -> None:
        for letter in (json.loads(row["data"]) for row in rows):
            told = self._told.setdefault(letter["person"]["id"], {})
            told |= {notice["post_id"]: notice for notice in letter["notices"]}

    def _keep_withdrawn(self, letter: Plain) -> None:
        """So that later calendar files cancel the shifts of earlier letters."""
        held = {notice["post_id"] for notice in letter["notices"]}
        told = self._told.get(letter["person"]["id"], {})
        if withdrawn := [notice for key, notice in told.items() if key not in held]:
            self._insert(self._record("printed", letter, withdrawn=withdrawn))

    def _source_changes(self, step_id: int, name: str, changes: list[list[Any]]) -> list[list[Any]]:
        """An import belongs to the source whose posts it changed most, or else is a new one."""
        posts = [
            (before, after)
            for table, before, after in changes
            if table == "post" and (after or before)["origin"] == "timetable"
        ]
        if not posts:
            return []
        owner = {
            post["id"]: key for key, source in self._sources.items() for post in source["posts"]
        }
        votes = Counter(owner[old["id"]] for old, _ in posts if old and old["id"] in owner)
        key = votes.most_common(1)[0][0] if votes else f"import-{step_id}"
        old_sources = dict(self._sources)
        listed = {k: {post["id"]: post for post in s["posts"]} for k, s in old_sources.items()}
        listed.setdefault(key, {})
        for before, after in posts:
            post_id = (after or before)["id"]
            listed[owner.get(post_id, key)].pop(post_id, None)
            if after:
                post = {field: after[field] for field in _POST_FIELDS.split()}
                post["exams"] = json.loads(after["exams"])
                listed[owner.get(post_id, key)][post_id] = post
        made = []
        for each, own in listed.items():
            old = old_sources.get(each)
            new = {
                "name": old["name"] if old and each != key else name,
                "posts": [*own.values()],
                "id": each,
            }
            if new != old:
                self._sources[each] = new
                made.append(
                    ["record", old and self._record("sources", old), self._record("sources", new)]
                )
        return made
