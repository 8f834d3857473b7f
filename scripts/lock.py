"""Writes build/requirements.lock: the newest libraries that pyproject.toml allows.

Usage: python3.11 scripts/lock.py
"""

import json
import subprocess
import sys
import tomllib

from environment import LOCK, ROOT

# pip judges markers by this system, so what only Windows or macOS needs is named.
ELSEWHERE = ["colorama", "macholib", "pefile", "pywin32-ctypes", "tzdata"]
HEADER = "# Every library of the executable, on any system. scripts/lock.py writes this file.\n"

project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
wanted = [*project["dependencies"], *project["optional-dependencies"]["package"], *ELSEWHERE]
trial = ["install", "--quiet", "--dry-run", "--ignore-installed", "--report", "-"]
report = json.loads(subprocess.check_output([sys.executable, "-m", "pip", *trial, *wanted]))
found = (item["metadata"] for item in report["install"])
pins = sorted(f"{each['name'].lower().replace('_', '-')}=={each['version']}\n" for each in found)
LOCK.write_text(HEADER + "".join(pins), "utf-8")
