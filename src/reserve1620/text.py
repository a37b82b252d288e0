"""Files as people save them, turned into plain lines. Every reader starts here."""

import codecs
import os
import re
import reprlib
import sys
import unicodedata
from pathlib import Path

from reserve1620 import limits
from reserve1620.errors import InputError, LimitError

STANDARD_INPUT = "standard input"
File = str | bytes | os.PathLike[str]
"""A file as the Python API takes it. A string is the text itself, and never a file's name."""

# UTF-32 comes first because its little-endian mark begins with UTF-16's.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CODE_PAGES = ("cp1252", "mac_roman", "cp850")
_USUAL_CHARACTERS = "\xa0äöüßéèêàáâãçñíóôúøåæÄÖÜÉØÅ°\u2013\u2014\u2019\u201c\u201d"
_PLAIN: dict[int, str | None] = {
    **dict.fromkeys([0xA0, *range(0x2000, 0x200B), 0x202F, 0x205F, 0x3000], " "),
    **dict.fromkeys([*range(0x2010, 0x2014), 0x2212], "-"),
    **dict.fromkeys([0x85, 0x2028, 0x2029], "\n"),
    **dict.fromkeys([0xAD, 0x200B, 0x200E, 0x200F, 0x2060, 0xFEFF]),
    **{0xFEE0 + code: chr(code) for code in range(0x21, 0x7F)},  # full-width forms
}
_RECORD = 80
_COMMERCIAL = str.maketrans("#%<¤⌑&", "=()))+")
_NOT_TEXT = re.compile(r"[\x00-\x08\x0e-\x19\x1c-\x1f]")
_HARMFUL = re.compile(
    r"""[\x00-\x08\x0b\x0d-\x1f\x7f-\x9f]  # control codes, but for tab, line feed and form feed
      | [\u061c\u200e\u200f\u202a-\u202e\u2066-\u206f]  # marks that set the direction of text
      | [\u2028\u2029]                    # line ends that only some programs obey
      | [\ud800-\udfff]                   # stand-ins for bytes of a name that are not UTF-8
      | [\ufff9-\ufffb\ufffe\uffff]       # marks that hide text, and two non-characters
    """,
    re.VERBOSE,
)

PDF, PICTURE, WORKBOOK = "a PDF", "a picture", "an xlsx spreadsheet"
_OTHER_SHEET = "a spreadsheet in ODS, xlsb or Numbers format"
_OLD_OFFICE, _DOCUMENT = "an old Excel or Word file (xls or doc)", "a Word, ODT or RTF document"
_LOCKED = "an Office file that is locked with a password"
_OTHER_PAGES = "a DjVu, PostScript or HEIC file"
_CARD_IMAGE = "a card image (the holes of each card)"
_ZIPPED = {
    b"xl/workbook.xml": WORKBOOK,
    **dict.fromkeys([b"opendocument.spreadsheet", b"xl/workbook.bin", b".iwa"], _OTHER_SHEET),
    **dict.fromkeys([b"word/document.xml", b"opendocument.text"], _DOCUMENT),
}
# How each kind of file begins.
_STARTS = {
    rb"H8[02][\x80-\xff]{3}": _CARD_IMAGE,  # Douglas Jones's format
    rb"~raw[0-7]{8}": _CARD_IMAGE,  # SIMH's
    rb"%PDF-": PDF,
    rb".{1,1024}?%PDF-\d\.\d\s.*%%EOF": PDF,  # Readers allow a few lines before the header.
    rb"\x89PNG|\xff\xd8\xff|GIF8[79]a|RIFF....WEBP": PICTURE,  # PNG, JPEG, GIF, WebP
    rb"II[*+]\x00|MM\x00[*+]": PICTURE,  # TIFF and BigTIFF
    rb"BM....\0\0\0\0|P[456]\n[#\d]": PICTURE,  # BMP, and PBM with its kin
    rb"\xd0\xcf\x11\xe0": _OLD_OFFICE,
    rb"\{\\rtf": _DOCUMENT,
    rb"AT&TFORM|%!PS|....ftyp": _OTHER_PAGES,  # DjVu, PostScript, HEIC
    rb"\x1f\x8b|BZh\d1AY|\xfd7zXZ|7z\xbc\xaf": "a compressed file",  # gzip, bzip2, xz, 7-Zip
}
_ADVICE = {
    **dict.fromkeys((PDF, PICTURE), "if it is a printout, run: reserve1620 diff {} OTHER"),
    WORKBOOK: "save it as plain text; for a fleet in xlsx, run: reserve1620 keypunch {}",
    _OTHER_SHEET: "save it as xlsx or CSV",
    _OLD_OFFICE: "save it as xlsx, CSV or plain text",
    _LOCKED: "open it, and save a copy without the password",
    _CARD_IMAGE: "we read text: convert it to one line for each card",
    _DOCUMENT: "save it as plain text",
    _OTHER_PAGES: "save it as PDF or PNG",
}


def source_name(path: str) -> str:
    """What messages call a file."""
    return STANDARD_INPUT if path == "-" else harmless(path)


def argument(source: str) -> str:
    """The file that messages call `source`, as it is typed in a command."""
    return "-" if source == STANDARD_INPUT else f'"{source}"' if " " in source else source


def read_bytes(path: str) -> bytes:
    """The content of a file, or of standard input for `-`."""
    if path == "-" and sys.stdin is None:
        raise InputError("it is closed", where=STANDARD_INPUT, fix="name a file in place of -")
    try:
        if path == "-":
            data = sys.stdin.buffer.read(limits.FILE_BYTES + 1)
        else:
            with Path(path).open("rb") as file:
                data = file.read(limits.FILE_BYTES + 1)
    except OSError as error:
        raise InputError(f"cannot be read: {error.strerror}", where=source_name(path)) from None
    except ValueError:
        raise InputError("this is no file's name", where=source_name(path)) from None
    if len(data) > limits.FILE_BYTES:
        raise LimitError(
            f"the file is past the limit of {limits.FILE_BYTES >> 20} MB",
            where=source_name(path),
            fix="split it into smaller files",
        )
    return data


def read_text(path: str) -> str:
    """The text of a file, whatever its encoding."""
    return decode(read_bytes(path), source_name(path))


def content_of(file: object, name: str) -> tuple[str | bytes, str]:
    """What a `File` holds, and what messages call it: its path if it has one, or else `name`."""
    if isinstance(file, os.PathLike):
        path = os.fsdecode(file)
        path = "./-" if path == "-" else path
        return read_bytes(path), source_name(path)
    if isinstance(file, bytes | bytearray | memoryview):
        return bytes(file), name
    if not isinstance(file, str):
        raise InputError(f"give text, bytes or a Path, not {reprlib.repr(file)}", where=name)
    if "\n" not in file and os.path.isfile(file):  # noqa: PTH113 (Path raises on a long name)
        raise InputError("this is a file's name, and not its text", fix=f"give Path({file!r})")
    return file, name


def opened(file: object, name: str) -> tuple[str, str]:
    """The text of a `File`, and what messages call it."""
    content, source = content_of(file, name)
    return (decode(content, source) if isinstance(content, bytes) else content), source


def file_kind(data: bytes) -> str | None:
    """What a file is, if its first bytes show that it is not plain text."""
    if data.startswith(b"PK\x03\x04"):
        other = "a zip archive" if b"PK\x05\x06" in data else WORKBOOK  # one that is cut short
        return next((kind for part, kind in _ZIPPED.items() if part in data), other)
    for start, kind in _STARTS.items():
        if re.match(start, data, re.DOTALL):
            is_locked = kind == _OLD_OFFICE and "EncryptedPackage".encode("utf-16-le") in data
            return _LOCKED if is_locked else kind
    return _CARD_IMAGE if _is_bare_card_image(data) else None


def could_be_text(data: bytes) -> bool:
    try:
        decode(data, "")
    except InputError:
        return False
    return True


def _is_bare_card_image(data: bytes) -> bool:
    """A card's holes take 160 bytes, and most are zero. In UTF-16 text only half are."""
    if not data or len(data) % 160 or _wide_mark(data):
        return False
    return 0.6 < data.count(0) / len(data) < 1


def decode(data: bytes, source: str) -> str:
    """Decode UTF-8, -16 or -32, EBCDIC, or a Windows, Mac or DOS code page; refuse binary data."""
    if kind := file_kind(data):
        fix = _ADVICE.get(kind, "unpack it first").format(argument(source))
        raise InputError(f"this is {kind}, not a text file", where=source, fix=fix)
    try:
        text = data.decode(_encoding(data))
    except UnicodeDecodeError:
        # A code page is not marked. Digits are the same in all of them, so the choice
        # only settles accents and which byte is the non-breaking space.
        pages = (data.decode(page, "replace") for page in _CODE_PAGES)
        text = max(pages, key=lambda page: sum(map(page.count, _USUAL_CHARACTERS)))
    text = text.rstrip("\x00")
    if _NOT_TEXT.search(text):
        raise InputError("this is a binary file, not text", where=source, fix="save it as text")
    return text


def _wide_mark(data: bytes) -> str | None:
    return next((encoding for mark, encoding in _MARKS if data.startswith(mark)), None)


def _encoding(data: bytes) -> str:
    if marked := _wide_mark(data):
        return marked
    head = data[:400]
    for zeros, encoding in ((head[1::2], "utf-16-le"), (head[::2], "utf-16-be")):
        if zeros.count(0) > 0.8 * len(zeros):
            return encoding
    # EBCDIC has its blank at @, its digits above 127, and nothing at ASCII's blank and digits.
    is_ebcdic = (
        b"@" in head and re.search(rb"[\xf0-\xf9]", data) and not re.search(rb"[ 0-9]", data)
    )
    return "cp037" if is_ebcdic else "utf-8"


def _with_line_ends(text: str) -> str:
    """Records of 80 characters, as tapes and mainframes keep cards, each on a line of its own."""
    body = text.rstrip("\n")
    if len(body) <= _RECORD or "\n" in body or body.lstrip()[:1] in "[{<":
        return text
    records = [body[start : start + _RECORD] for start in range(0, len(body), _RECORD)]
    is_padded = sum("  " in record[60:] for record in records[:-1]) >= 0.7 * len(records[:-1])
    return "\n".join(records) if is_padded and (len(body) % _RECORD == 0 or records[2:]) else text


def without_record_marks(line: str) -> str:
    """A card's text without the record mark after its last field."""
    return re.sub(r"(?<![|‡≠])[|‡≠](?= *$| +\w{1,8}$)", " ", line).rstrip()


def from_commercial(line: str) -> str:
    """The FORTRAN characters that have the same holes as those of a commercial 026 keypunch."""
    return line.translate(_COMMERCIAL)


def numbered_lines(text: str, source: str) -> list[tuple[int, str]]:
    """The lines, numbered as an editor numbers them, without trailing blanks."""
    if not text.isascii():
        text = unicodedata.normalize("NFC", text).translate(_PLAIN)  # an accent takes no column
    text = re.sub(r"\r\r\n|\r\n|\r", "\n", text)
    text = _with_line_ends(text.removesuffix("\x1a\n").replace("\x1a", ""))
    if text.count("\n") > limits.FILE_LINES:
        raise LimitError(
            f"the file is past the limit of {limits.FILE_LINES:,} lines",
            where=source,
            fix="split it into smaller files",
        )
    lines = text.removesuffix("\n").split("\n") if text else []
    return [
        (number, part.rstrip())
        for number, line in enumerate(lines, 1)
        # A form feed ends a page. It takes no column and is no card of its own.
        for part in (filter(None, line.split("\f")) if "\f" in line else (line,))
    ]


def harmless(text: str) -> str:
    """The text with a ? for each character that could steer a terminal or break a picture."""
    return _HARMFUL.sub("?", text)


def printable(text: str, width: int = 100) -> str:
    """A user's text made safe to show in a message, one column a character."""
    shown = "".join(c if c.isprintable() else "→" if c == "\t" else "?" for c in text[:width])
    return f"{shown}..." if len(text) > width else shown
