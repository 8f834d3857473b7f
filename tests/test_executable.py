"""The built program, with no Python in reach. Run with --executable."""

import os
import shutil
import subprocess
from contextlib import closing
from pathlib import Path

import pytest

from proctor_local.store import Store
from proctor_local.store.store import FILE_NAME
from tests.browser.steps import go, press, the_main_job
from tests.running import Running

MOST_MEGABYTES = {".exe": 60, "": 70}


@pytest.fixture
def program(request, tmp_path):
    """The command and its options, from a read-only folder with spaces and accents in its name."""
    if not request.config.getoption("executable"):
        pytest.skip("Needs --executable.")
    (folder := tmp_path / "Bureau des épreuves").mkdir()
    path = Path(shutil.copy(request.config.getoption("executable"), folder))
    assert path.stat().st_size <= MOST_MEGABYTES[path.suffix] * 1e6
    folder.chmod(0o555)
    runner = request.config.getoption("runner").split()
    # A runner is a shell script that needs its own tools; the program can't use a Python there.
    kept = {name: value for name, value in os.environ.items() if not name.startswith("PYTHON")}
    environment = kept | ({} if runner else {"PATH": ""})
    # Python under wine fails unless its output is a pipe.
    yield [*runner, str(path)], {"cwd": folder, "env": environment, "stderr": subprocess.PIPE}
    assert list(folder.iterdir()) == [path]
    folder.chmod(0o755)


def test_the_self_test_passes(program):
    command, options = program
    done = subprocess.run([*command, "self-test"], stdout=subprocess.PIPE, text=True, **options)
    assert done.returncode == 0, done.stderr
    assert "a backup restores it all" in done.stdout


def test_the_main_job_and_its_data_outlives_the_program(program, tabs, tmp_path):
    command, options = program
    for first_start in (True, False):
        with Running(tmp_path / "Données de l'été", command, **options) as app:
            page = tabs(app.address)
            if first_start:
                the_main_job(page)
            go(page, "History")
            assert "Accept a new schedule" in page.inner_text("main")
            assert "HiGHS" in app.send("/help/licences")[1]
            press(page, "Quit")
            assert app.process.wait(60) == 0
            page.close()


def test_a_file_of_format_1_opens(program, tmp_path):
    shutil.copyfile(
        Path(__file__).parent / "store/formats/format-1-running.sqlite3", tmp_path / FILE_NAME
    )
    with Running(tmp_path, program[0], **program[1]) as app:
        home, page = app.send("/")
        assert "Welcome" not in page
        assert "Closed" in app.send(f"{home}pay")[1]
        app.send("/quit", {})
        assert app.process.wait(60) == 0
    with closing(Store(tmp_path)) as store:
        assert "before an upgrade" in [backup.reason for backup in store.backups.all()]
