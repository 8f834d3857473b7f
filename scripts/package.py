"""Sets up what is missing and builds the single-file program in dist/."""

from environment import PYTHON, prepare, run

prepare("package")
run(
    PYTHON,
    "-m",
    "PyInstaller",
    "--noconfirm",
    "--log-level=WARN",
    "--workpath=.cache/pyinstaller",
    "build/pyinstaller.spec",
)
