"""The executable's icon, version and licence notices, made afresh for each build."""

import json
import re
import ssl
import sys
import sysconfig
from importlib import metadata
from pathlib import Path

from PIL import Image, ImageDraw

from proctor_local import __version__

_LICENCE_FILE = re.compile(r"licen[cs]e|copying|notice", re.IGNORECASE)
_OPENSSL = "{version}, part of Python. Copyright The OpenSSL Project Authors, under this licence:"


def icon_file(folder: Path) -> Path:
    """The picture of static/icon.svg, at eight times its size."""
    picture = Image.new("RGBA", (256, 256))
    pen = ImageDraw.Draw(picture)
    pen.rounded_rectangle((0, 0, 255, 255), 56, "#0f6b66")
    for x, y, colour in (
        (56, 56, "#fff"),
        (136, 56, "#fff"),
        (56, 136, "#fff"),
        (136, 136, "#f5b942"),
    ):
        pen.rectangle((x, y, x + 63, y + 63), colour)
    picture.save(folder / "icon.ico")
    return folder / "icon.ico"


def version_resource() -> object:
    from PyInstaller.utils.win32 import versioninfo as info

    numbers = (*map(int, re.findall(r"\d+", __version__)[:3]), 0)
    facts = {"ProductName": "Proctor Local", "FileDescription": "Proctor Local"}
    facts |= {"ProductVersion": __version__, "FileVersion": __version__}
    strings = info.StringTable("040904B0", [info.StringStruct(*fact) for fact in facts.items()])
    english = info.VarStruct("Translation", [0x409, 1200])
    parts = [info.StringFileInfo([strings]), info.VarFileInfo([english])]
    return info.VSVersionInfo(info.FixedFileInfo(numbers, numbers), parts)


def _built_in(package: metadata.Distribution) -> list[str]:
    """What a wheel's bill of materials says was compiled into it, such as Rust crates."""
    bills = (file for file in package.files or () if file.name.endswith(".cyclonedx.json"))
    lines = [
        f"{part['name']} {part.get('version', '')}, by {part.get('author') or 'its authors'}: "
        + ", ".join(
            terms.get("expression") or terms["license"].get("id", "")
            for terms in part.get("licenses", ())
        )
        for bill in bills
        for part in json.loads(bill.read_text("utf-8")).get("components", ())
    ]
    return ["It contains these, under the licences named:\n" + "\n".join(lines)] if lines else []


def _apache_licence() -> str:
    """The text, as a library that the build needs anyway has it."""
    files = metadata.distribution("packaging").files or ()
    return next(file for file in files if file.name == "LICENSE.APACHE").read_text("utf-8")


def notices_file(folder: Path, modules: set[str]) -> Path:
    """The licences of Python, and of each distribution that one of these modules came from."""
    owners = metadata.packages_distributions()
    names = {owner for module in modules for owner in owners.get(module.partition(".")[0], ())}
    places = (Path(sysconfig.get_path("stdlib")), Path(sys.base_prefix))
    python = [path for place in places if (path := place / "LICENSE.txt").exists()]
    parts = [f"Python {sys.version.split()[0]}", *(path.read_text("utf-8") for path in python[:1])]
    for name in sorted((names | {"pyinstaller"}) - {"proctor-local"}, key=str.lower):
        package = metadata.distribution(name)
        files = [
            f.locate()
            for f in package.files or ()
            if _LICENCE_FILE.search(str(f)) and ".py" not in f.suffix
        ]
        texts = [Path(file).read_text("utf-8", "replace") for file in files]
        stated = package.metadata.get("License-Expression") or package.metadata.get("License", "")
        parts += [f"{'=' * 72}\n{name} {package.version}", *(texts or [stated])]
        parts += _built_in(package)
    parts += [f"{'=' * 72}\n{_OPENSSL.format(version=ssl.OPENSSL_VERSION)}", _apache_licence()]
    path = folder / "THIRD-PARTY-NOTICES.txt"
    path.write_text("\n\n".join(parts), "utf-8")
    return path
