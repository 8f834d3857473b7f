"""Records the routes, options, names and arguments of a released commit, for the tests.

Usage: python3 scripts/snapshot_release.py COMMIT
"""

import io
import os
import subprocess
import sys
from tempfile import TemporaryDirectory
from zipfile import ZipFile

from environment import PYTHON, ROOT, prepare

COMPAT_TESTS = ROOT / "tests" / "compat"


def describe_release(commit: str) -> bytes:
    """The JSON that `tests/compat/interface.py` prints when it runs on this commit's code."""
    archive = subprocess.check_output(["git", "archive", "--format=zip", commit], cwd=ROOT)
    with TemporaryDirectory() as checkout:
        ZipFile(io.BytesIO(archive)).extractall(checkout)
        environment = os.environ | {"PYTHONPATH": checkout}
        return subprocess.check_output([PYTHON, COMPAT_TESTS / "interface.py"], env=environment)


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    prepare("dev")
    released = sys.argv[1]
    (COMPAT_TESTS / "releases" / f"{released}.json").write_bytes(describe_release(released))
