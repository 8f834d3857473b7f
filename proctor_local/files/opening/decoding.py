"""From the bytes of a text file to its text."""

import codecs
import re
import unicodedata

from proctor_local.files.opening.limits import FileError
from proctor_local.files.report import ReadingReport

CODE_PAGES = {
    "cp1252": "Western European",
    "cp1250": "Central European",
    "cp1254": "Turkish",
    "cp1257": "Baltic",
    "mac_roman": "Old Macintosh",
    "cp850": "MS-DOS",
    "cp1251": "Cyrillic",
    "cp1253": "Greek",
    "cp1255": "Hebrew",
    "cp1256": "Arabic",
    "gbk": "Chinese, simplified",
    "cp950": "Chinese, traditional",
    "cp932": "Japanese",
    "cp949": "Korean",
}
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_SAMPLE_BYTES = 200_000
_FOREIGN_WORD = re.compile(r"[A-Za-z]*[^\x00-\x7f\xa0][A-Za-z\x80-\x9f\xa1-\U0010ffff]*")
_PUNCTUATION = "–—‘’“”«»…•·°€£§¿¡ºª½¼¾×√"
_STRAY_BYTE = re.compile("[\udc80-\udcff]")
_WIDE_SCRIPTS = {"CJK", "HIRAGANA", "KATAKANA", "KATAKANA-HIRAGANA"}
# The common core of each East Asian code page. Text in another code page soon falls outside it.
_CORES = {"gbk": "gb2312", "cp949": "euc_kr", "cp932": "shift_jis", "cp950": "big5"}
# Letters of the code page that mostly appear when Central European or Turkish text is misread.
_RARE_IN_WESTERN = re.compile("[ìùðþýÐÞÝ](?=[^\\W\\d])|[øè](?=[áíý])")


def decode(data: bytes, report: ReadingReport) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return _strictly(data, encoding)
    head = data[:2000]
    for offset, encoding in ((1, "utf-16-le"), (0, "utf-16-be")):
        if head[offset::2].count(0) > len(head) / 4 > 2 * head[1 - offset :: 2].count(0):
            return _strictly(data, encoding)
    if len(re.findall(rb"[\x01-\x08\x0e-\x19]", head)) > len(head) / 50:
        raise FileError("it is not a spreadsheet or a text file. Save it as XLSX or CSV.")

    text = data.removeprefix(codecs.BOM_UTF8).decode("utf-8", "surrogateescape")
    strays = len(_STRAY_BYTE.findall(text))
    if not strays:
        return text
    if strays * 2 <= len(re.findall("[\x80-\u024f\u1e00-\u1eff]", text)) or data[0] == 0xEF:
        report.note(
            "A few letters were not UTF-8 like the rest, and were read as Western European."
        )
        return _STRAY_BYTE.sub(lambda stray: _western(ord(stray[0]) - 0xDC00), text)
    return data.decode(_code_page(data[:_SAMPLE_BYTES], data, report), "replace")


def _strictly(data: bytes, encoding: str) -> str:
    try:
        return data.decode(encoding)
    except UnicodeDecodeError as error:
        raise FileError("it is cut short or damaged. Save it again.") from error


def _western(byte: int) -> str:
    return bytes([byte]).decode("cp1252", "replace")


def _code_page(sample: bytes, data: bytes, report: ReadingReport) -> str:
    if sample.isascii():
        sample = b"\n".join(line for line in data.splitlines() if not line.isascii())
    words = {}
    for page in CODE_PAGES:
        try:
            text = codecs.getincrementaldecoder(page)().decode(sample[:_SAMPLE_BYTES])
        except UnicodeDecodeError:
            continue
        words[page] = list(dict.fromkeys(_FOREIGN_WORD.findall(text)))[:300]
    likely = [p for p in words if sum(not _plausible(w, p) for w in words[p]) <= len(words[p]) / 20]
    ordered = [*likely, *(page for page in words if page not in likely)]
    options = {
        page: f"{', '.join(sorted(words[page][:40], key=len)[-3:])} ({CODE_PAGES[page]})"
        for page in ordered
    }
    text = "The file doesn't say how its letters are stored. Which of these is spelled right?"
    return report.need("encoding", text, options, _best(likely, words))


def _best(likely: list[str], words: dict[str, list[str]]) -> str | None:
    if not likely:
        return None
    if likely[0] == "cp1252":
        misread = _RARE_IN_WESTERN.search(" ".join(words["cp1252"]))
        return None if misread and len(likely) > 1 else "cp1252"
    if len({tuple(words[page]) for page in likely}) == 1 or likely[0] == "cp1250":
        return likely[0]
    # Only Cyrillic among these has capitals in the right places by more than chance.
    if likely[0] == "cp1251" and any(w.istitle() and len(w) > 3 for w in words["cp1251"]):
        return "cp1251" if "cp1253" not in likely else "cp1253"
    return None


def _plausible(word: str, page: str) -> bool:
    parts = re.split("[’–—]", word.strip(_PUNCTUATION.replace("£", "")))
    return word == "£" or all(_plausible_letters(part, page) for part in parts if part)


def _plausible_letters(word: str, page: str) -> bool:
    if not word.isalpha():
        return False
    scripts = {unicodedata.name(letter, "?").split()[0] for letter in word}
    if page in _CORES:
        known = word.encode(_CORES[page], "ignore").decode(_CORES[page]) == word
        return known and (scripts == {"HANGUL"} if page == "cp949" else scripts <= _WIDE_SCRIPTS)
    if len(scripts) > 1 or (re.search("[a-z]", word) and _odd_capital(word)):
        return False
    if scripts == {"LATIN"}:
        foreign = sum(not letter.isascii() for letter in word)
        return len(word) == 1 or (foreign < len(word) and foreign <= len(word) / 2 + 1)
    if scripts == {"GREEK"} and len(word) > 3 and not word.isupper():
        return unicodedata.normalize("NFD", word).count("\u0301") == 1 and "ς" not in word[:-1]
    return not _odd_capital(word)


def _odd_capital(word: str) -> bool:
    return not word.isupper() and any(c.isupper() and not c.isascii() for c in word[1:])
