"""The app names the methods and shows progress without loading the solver itself."""

import subprocess
import sys

import pytest


@pytest.mark.parametrize("module", ["parameters", "stopping"])
def test_the_light_modules_do_not_load_numpy(module):
    program = f"import sys, proctor_local.solver.{module}; print('numpy' in sys.modules)"
    assert subprocess.check_output([sys.executable, "-c", program], text=True).strip() == "False"
