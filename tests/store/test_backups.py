"""Backups, restores and damaged files."""

from contextlib import closing
from datetime import datetime, timedelta
from pathlib import Path

import pytest

from proctor_local.domain.errors import RefusalError
from proctor_local.sample import sample_term
from proctor_local.store import Backup, Store
from proctor_local.store.backups import outdated_backups
from proctor_local.store.datafile import DamagedError, open_checked
from tests.builders import proctor, term
from tests.store import fixtures
from tests.store.fixtures import STORED_TERM


def test_a_backup_that_cannot_be_written_stops_a_restore(filled, tmp_path):
    filled.backups.folder.write_text("in the way")
    with pytest.raises(RefusalError, match="Nothing was changed"):
        filled.restore(fixtures.FOLDER / "format-1.sqlite3", "The file")
    assert filled.term("t") == STORED_TERM


def test_one_file_moves_everything_and_the_restore_can_be_taken_back(filled, tmp_path):
    (tmp_path / "new").mkdir()
    with closing(Store(tmp_path / "new")) as other:
        other.add(sample_term(), "Start")
        other.restore(filled.backups.make("by hand").path, "The stick")
        assert (other.term("t"), other.history("t")) == (STORED_TERM, filled.history("t"))
        other.restore(other.backups.all()[0].path, "The safeguard")
        assert [entry.name for entry in other.terms()] == ["Sample term"]


@pytest.mark.parametrize(
    "damage",
    [
        lambda data: data[: len(data) // 2],
        lambda data: b"",
        lambda data: bytes(200) + data[200:],
        lambda data: data[:8192] + b"\xff" * 8192 + data[16384:],
        lambda data: data.replace(b'"rates"', b'"rat\x00s"'),
    ],
)
def test_a_damaged_file_is_set_aside_and_the_latest_good_backup_offered(filled, tmp_path, damage):
    good, bad = filled.backups.make("automatic"), filled.backups.make("automatic")
    filled.close()
    broken = damage(filled.path.read_bytes())
    for path in (filled.path, bad.path):
        path.write_bytes(broken)
    with closing(Store(tmp_path)) as store:
        assert [path.read_bytes() for path in store.damaged_files] == [broken]
        assert store.backups.latest_good() == good
        store.restore(good.path, "The backup")
        assert store.term("t") == STORED_TERM


def test_backups_thin_with_age():
    now = datetime(2027, 6, 30, 23, 59)
    made = [Backup(Path(), now - timedelta(minutes=20 * n), "automatic") for n in range(72 * 180)]
    kept = set(made) - set(outdated_backups(made, now))
    assert set(made[:10]) <= kept
    assert len({b.made_at.date() for b in kept if now - b.made_at < timedelta(days=45)}) == 45
    assert {backup.made_at.month for backup in kept} == set(range(1, 7))
    assert len(kept) < 110


@pytest.mark.skipif(not Path("/proc/self/fd").exists(), reason="It lists open files as Linux does.")
def test_a_damaged_file_is_let_go_of_at_once(tmp_path):
    with closing(Store(tmp_path)) as store:
        store.add(term([proctor(f"P{n}") for n in range(3)], []), "Start")
    store.path.write_bytes(store.path.read_bytes().replace(b"experienced", b"experiencex"))
    with pytest.raises(DamagedError) as kept_alive:
        open_checked(store.path, "It")
    assert kept_alive.traceback
    assert store.path not in {link.resolve() for link in Path("/proc/self/fd").iterdir()}
