"""One file that holds Python, the libraries, the templates, the fonts and the guide."""

import sys
from pathlib import Path

from PyInstaller.utils.hooks import collect_data_files, collect_submodules

ROOT, SCRATCH = Path(SPECPATH).parent, Path(workpath)
sys.path[:0] = [str(ROOT), SPECPATH]
from trimmings import icon_file, notices_file, version_resource  # noqa: E402

SHIPPED = {
    "templates": "templates",
    "static": "static",
    "docs/images": "docs/images",
    "docs/guide.md": "docs",
}
# Optional parts of the libraries, which every start would have to unpack.
UNUSED = """
    tkinter setuptools pkg_resources distutils lxml svglib cryptography pyhanko pytest hypothesis
    mypy pydoc_data readline yaml rich pygments PIL._avif PIL.AvifImagePlugin PIL._webp
    PIL.WebPImagePlugin PIL._imagingtk PIL.ImageTk PIL._imagingcms PIL._imagingft numpy.f2py
    numpy.testing psycopg2 psycopg pymysql MySQLdb pandas
"""

analysis = Analysis(
    [str(ROOT / "proctor_local" / "__main__.py")],
    pathex=[str(ROOT)],
    datas=[
        *((str(ROOT / source), f"proctor_local/{target}") for source, target in SHIPPED.items()),
        *collect_data_files("arabic_reshaper"),
    ],
    hiddenimports=[
        *collect_submodules("reportlab.graphics.barcode"),
        "mistune.plugins.table",
        "mistune.plugins.speedup",
    ],
    excludes=UNUSED.split(),
)
notices = notices_file(SCRATCH, {name for name, *_ in analysis.pure})
EXE(
    PYZ(analysis.pure),
    analysis.scripts,
    analysis.binaries,
    [*analysis.datas, (f"proctor_local/{notices.name}", str(notices), "DATA")],
    name="proctor-local",
    console=sys.platform != "win32",
    icon=str(icon_file(SCRATCH)) if sys.platform == "win32" else None,
    version=version_resource() if sys.platform == "win32" else None,
    upx=False,
)
