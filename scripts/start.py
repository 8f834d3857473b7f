"""Sets up what is missing and starts Proctor Local. Arguments go to `proctor-local`."""

import os
import subprocess
import sys

from environment import PYTHON, prepare

prepare()
command = [str(PYTHON), "-m", "proctor_local", *sys.argv[1:]]
if os.name == "nt":
    sys.exit(subprocess.call(command))
os.execv(PYTHON, command)
