"""Downloads a source archive from pip's package index, without running any of it.

Usage: fetch_source.py NAME VERSION FILE
"""

import os
import re
import subprocess
import sys
from html import unescape
from pathlib import Path
from urllib.parse import urljoin
from urllib.request import urlopen

name, version, target = sys.argv[1:]
setting = subprocess.run(
    [sys.executable, "-m", "pip", "config", "get", "global.index-url"],
    capture_output=True,
    text=True,
)
index = os.environ.get("PIP_INDEX_URL") or setting.stdout.strip() or "https://pypi.org/simple"
with urlopen(f"{index.rstrip('/')}/{name}/") as listing:
    links = re.findall(rf'href="([^"]*-{re.escape(version)}\.tar\.gz)', listing.read().decode())
    if not links:
        sys.exit(f"The index has no source archive of {name} {version}.")
    with urlopen(urljoin(listing.url, unescape(links[0]))) as archive:
        Path(target).write_bytes(archive.read())
