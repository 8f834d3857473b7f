"""Turning the bytes of a text file into text, guessing the encoding where it isn't stated."""

import codecs
import re
import unicodedata
from contextlib import suppress

import webencodings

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
"""The encodings to try for a file that isn't Unicode, likeliest first, each with its label."""

_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# How much of a file is examined to tell UTF-16 or binary data, and to choose a code page.
_HEAD_BYTES = 2000
_DECLARATION_BYTES = 20_000
_SAMPLE_BYTES = 200_000
_SAMPLE_WORDS = 300
# A file is binary if more than one byte in this many is a control character.
_BYTES_PER_CONTROL = 50
# A code page is unlikely if it makes nonsense of more than one word in this many.
_WORDS_PER_MISREADING = 20
# The question shows each code page's spelling of the longest few among the file's first words.
_WORDS_SHOWN = 3
_WORDS_SHOWN_FROM = 40

_DECLARATION = re.compile(
    r"""<(?:meta|\?xml)\s[^<>]*?(?:charset|encoding) *= *["']?([\w-]+)""", re.IGNORECASE | re.ASCII
)
_CONTROL_BYTE = re.compile(rb"[\x01-\x08\x0e-\x19]")
# How "surrogateescape" represents a byte that isn't valid UTF-8.
_STRAY_BYTE = re.compile("[\udc80-\udcff]")
_STRAY_BYTE_OFFSET = 0xDC00
_ACCENTED_LATIN = re.compile("[\x80-\u024f\u1e00-\u1eff]")
_NON_ASCII_WORD = re.compile(r"[A-Za-z]*[^\x00-\x7f\xa0][A-Za-z\x80-\x9f\xa1-\U0010ffff]*")
# What may stand at either end of a word. "£" is not here, because it is also a misread "Ł".
_PUNCTUATION = "–—‘’“”«»…•·°€§¿¡ºª½¼¾×√"
_WIDE_SCRIPTS = {"CJK", "HIRAGANA", "KATAKANA", "KATAKANA-HIRAGANA"}
# The common core of each East Asian code page. Text in another code page soon falls outside it.
_CORES = {"gbk": "gb2312", "cp949": "euc_kr", "cp932": "shift_jis", "cp950": "big5"}
# What Western text seldom has, but other text often has when it is misread as Western.
_RARE_IN_WESTERN = re.compile(
    r"""[ìùðþýÐÞÝªº¼½¾](?=[^\W\d]) | ø[áíý] | [èÈ][aeiouáíýk] | iæ\b
    | õ(?!e) | ã[^\Woes] | ñ(?![aeiouáéíóú]) | (?<![aeiou])ç[^\Waouãõâôûúóàe]
    | \b[Á-Þ]\b""",
    re.VERBOSE,
)


def decode(data: bytes, report: ReadingReport) -> str:
    """The text of a file. A binary or damaged file raises `FileError`.

    If the file isn't Unicode and names no character set, the user is asked for its code page.
    Where none is safe to assume, `AnswerNeeded` is raised.
    """
    head = data[:_HEAD_BYTES]
    if encoding := _wide_encoding(head):
        try:
            return data.decode(encoding)
        except UnicodeDecodeError as error:
            raise FileError("it is cut short or damaged. Save it again.") from error
    if len(_CONTROL_BYTE.findall(head)) > len(head) / _BYTES_PER_CONTROL:
        raise FileError("it is not a spreadsheet or a text file. Save it as XLSX or CSV.")

    if "encoding" not in report.choices.answers and (declared := _decode_as_declared(data)):
        return declared
    text = data.removeprefix(codecs.BOM_UTF8).decode("utf-8", "surrogateescape")
    strays = len(_STRAY_BYTE.findall(text))
    if not strays:
        return text
    is_mostly_utf8 = len(_ACCENTED_LATIN.findall(text)) >= 2 * strays
    if is_mostly_utf8 or data.startswith(codecs.BOM_UTF8):
        report.note(
            "A few letters were not UTF-8 like the rest, and were read as Western European."
        )
        return _STRAY_BYTE.sub(_as_western_letter, text)
    return data.decode(_ask_code_page(data, report), "replace")


def _wide_encoding(head: bytes) -> str | None:
    """The form of UTF-16 or UTF-32 that a file's first bytes show, if any."""
    for byte_order_mark, encoding in _BYTE_ORDER_MARKS:
        if head.startswith(byte_order_mark):
            return encoding
    # Latin text in UTF-16 has a zero in every second byte, and hardly any in the others.
    even_zeros = head[0::2].count(0)
    odd_zeros = head[1::2].count(0)
    if odd_zeros > len(head) / 4 > 2 * even_zeros:
        return "utf-16-le"
    if even_zeros > len(head) / 4 > 2 * odd_zeros:
        return "utf-16-be"
    return None


def _decode_as_declared(data: bytes) -> str:
    """The text of a web page or XML file in the character set that it names, or else "".

    A file that was saved again as UTF-8 keeps its old declaration, so valid UTF-8 comes first.
    """
    if not data.lstrip().startswith(b"<") or (not data.isascii() and _is_utf8(data)):
        return ""
    for label in _DECLARATION.findall(data[:_DECLARATION_BYTES].decode("latin-1")):
        # As in a browser, a label such as "iso-8859-1" stands for the Windows page that extends it.
        encoding = webencodings.lookup(label)
        codec = encoding.codec_info.name if encoding else label
        with suppress(LookupError, UnicodeError):
            # A file whose declaration could be read byte by byte is not UTF-16, whatever it says.
            if b"<a>".decode(codec) == "<a>":
                return data.decode(codec)
    return ""


def _is_utf8(data: bytes) -> bool:
    return not _STRAY_BYTE.search(data.decode("utf-8", "surrogateescape"))


def _as_western_letter(stray: re.Match[str]) -> str:
    byte = ord(stray[0]) - _STRAY_BYTE_OFFSET
    return bytes([byte]).decode("cp1252", "replace")


def _ask_code_page(data: bytes, report: ReadingReport) -> str:
    """Asks which code page spells the file's words right, with the likely ones offered first."""
    words_by_page = _words_by_code_page(data)
    likely = [page for page, words in words_by_page.items() if _is_likely(page, words)]
    unlikely = [page for page in words_by_page if page not in likely]
    options = {}
    for page in likely + unlikely:
        examples = sorted(words_by_page[page][:_WORDS_SHOWN_FROM], key=len)[-_WORDS_SHOWN:]
        options[page] = f"{', '.join(examples)} ({CODE_PAGES[page]})"
    question = "The file doesn't say how its letters are stored. Which of these is spelled right?"
    return report.need("encoding", question, options, _default_code_page(likely, words_by_page))


def _words_by_code_page(data: bytes) -> dict[str, list[str]]:
    """For each code page that can decode a sample of the file, the non-ASCII words it gives."""
    sample = data[:_SAMPLE_BYTES]
    if sample.isascii():
        lines = (line for line in data.splitlines() if not line.isascii())
        sample = b"\n".join(lines)[:_SAMPLE_BYTES]
    words_by_page = {}
    for page in CODE_PAGES:
        try:
            # An incremental decoder allows the sample to end in the middle of a character.
            text = codecs.getincrementaldecoder(page)().decode(sample)
        except UnicodeDecodeError:
            continue
        words_by_page[page] = list(dict.fromkeys(_NON_ASCII_WORD.findall(text)))[:_SAMPLE_WORDS]
    return words_by_page


def _is_likely(page: str, words: list[str]) -> bool:
    misread = sum(not _is_plausible_word(word, page) for word in words)
    return misread <= len(words) / _WORDS_PER_MISREADING


def _default_code_page(likely: list[str], words_by_page: dict[str, list[str]]) -> str | None:
    """The code page that is safe to assume, or None if the user has to choose."""
    if not likely:
        return None
    first = likely[0]
    words = words_by_page[first]
    rivals = {page for page in likely if words_by_page[page] != words}
    if not rivals:
        return first
    if first in ("cp1252", "cp1250"):
        looks_misread = first == "cp1252" and _RARE_IN_WESTERN.search(" ".join(words))
        return None if looks_misread or rivals & _CORES.keys() else first
    # Text in another script seldom has its capitals in the right places when read as Cyrillic.
    # Greek does, but Greek passes stricter tests, so it wins if it is likely too.
    if first == "cp1251" and any(word.istitle() and len(word) > 3 for word in words):
        return "cp1253" if "cp1253" in likely else first
    return None


def _is_plausible_word(word: str, page: str) -> bool:
    if word == "£":
        return True
    parts = re.split("[’–—]", word.strip(_PUNCTUATION))
    return all(_are_plausible_letters(part, page) for part in parts if part)


def _are_plausible_letters(word: str, page: str) -> bool:
    """Whether a word without punctuation could belong to a language of this code page."""
    if not word.isalpha():
        return False
    scripts = {unicodedata.name(letter, "?").split()[0] for letter in word}
    if page in _CORES:
        return _is_plausible_east_asian(word, scripts, page)
    if len(scripts) > 1 or (re.search("[a-z]", word) and _has_odd_capital(word)):
        return False
    if scripts == {"LATIN"}:
        # Accented letters make up no more than about half of a word, and never all of it.
        accented = sum(not letter.isascii() for letter in word)
        return len(word) == 1 or (accented < len(word) and accented <= len(word) / 2 + 1)
    if scripts == {"GREEK"} and len(word) > 3 and not word.isupper():
        # A Greek word has exactly one stress accent, and a final sigma only at its end.
        # "ΰ" is very rare, but is how the commonest Cyrillic vowel is misread.
        accents = unicodedata.normalize("NFD", word).count("\N{COMBINING ACUTE ACCENT}")
        return accents == 1 and "ς" not in word[:-1] and "ΰ" not in word
    return not _has_odd_capital(word)


def _is_plausible_east_asian(word: str, scripts: set[str], page: str) -> bool:
    core = _CORES[page]
    if word.encode(core, "ignore").decode(core) != word:
        return False
    if page == "cp949":
        return scripts == {"HANGUL"}
    return scripts <= _WIDE_SCRIPTS


def _has_odd_capital(word: str) -> bool:
    """Whether a word that isn't all capitals has a non-ASCII capital after its first letter."""
    if word.isupper():
        return False
    return any(letter.isupper() and not letter.isascii() for letter in word[1:])
