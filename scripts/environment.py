"""Sets up the project's own virtual environment, for the scripts beside this one."""

import hashlib
import os
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
LOCK = ROOT / "build" / "requirements.lock"
_FOLDER = ROOT / ".venv"
PYTHON = _FOLDER / ("Scripts/python.exe" if os.name == "nt" else "bin/python")


def run(*command: object) -> None:
    """Ends this script with the command's status if it fails."""
    try:
        status = subprocess.call([str(part) for part in command], cwd=ROOT)
    except KeyboardInterrupt:
        status = 130
    if status:
        sys.exit(status)


def prepare(extra: str = "") -> None:
    """Installs the project with this extra, unless that is done already."""
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit("Proctor Local needs Python 3.11 or newer.")
    stamp = _FOLDER / f"installed-{extra or 'app'}"
    wanted = hashlib.sha256((ROOT / "pyproject.toml").read_bytes() + LOCK.read_bytes()).hexdigest()
    if stamp.exists() and stamp.read_text() == wanted:
        return
    print("Setting up. This takes a minute or two, the first time only.", file=sys.stderr)
    if not PYTHON.exists():
        run(sys.executable, "-m", "venv", _FOLDER)
    quietly = ("--quiet", "--disable-pip-version-check")
    # What is tested and built is pinned. Only to try it out may newer libraries do.
    project = ("--constraint", LOCK, "--editable", f".[{extra}]") if extra else ("--editable", ".")
    run(PYTHON, "-m", "pip", "install", *quietly, *project)
    stamp.write_text(wanted)
