"""Sets up what is missing, a browser included, and runs the tests. Arguments go to pytest."""

import os
import shutil
import sys

from environment import PYTHON, ROOT, prepare, run

sys.path.insert(0, str(ROOT))
from tests.chromium import installed_chromium

prepare("dev")
if not installed_chromium():
    if shutil.which("apt-get") and os.geteuid() == 0:
        run("apt-get", "update", "-qq")
        run("apt-get", "install", "-y", "-qq", "chromium")
    else:
        run(PYTHON, "-m", "playwright", "install", "chromium")
run(PYTHON, "-m", "pytest", *(sys.argv[1:] or ["-n", "2"]))
