"""From the bytes of a text file to its characters."""

import codecs
import re

from exact.errors import InputError, quoted

# UTF-32 comes first, since its mark begins like that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_CODE_PAGES = [f"cp{page}" for page in (*range(1250, 1259), 874, 932, 949, 950)] + ["gb18030"]
_SAMPLE = 65_536


def decode(data: bytes, encoding: str | None) -> tuple[str, str | None]:
    """The text, and the code page if one had to be guessed."""
    encoding, guess = encoding or _evident_encoding(data), None
    if encoding is None:
        encoding = guess = _likely_code_page(data)
    try:
        text = data.decode(encoding, "replace" if guess else "strict")
    except LookupError:
        raise InputError(f"there is no encoding {quoted(encoding)}. Try utf-8 or cp1252.") from None
    except UnicodeError:
        raise InputError(f"it is not valid {encoding}. Save it again as UTF-8.") from None
    if len(re.findall(r"[\x01-\x08\x0e-\x19]", text[:_SAMPLE])) * 50 > len(text[:_SAMPLE]):
        raise InputError("it is neither text nor an xlsx workbook. Save it as CSV or xlsx.")
    return text.lstrip("\ufeff").rstrip("\x1a").replace("\0", ""), guess


def _evident_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    even, odd = data[0:_SAMPLE:2], data[1:_SAMPLE:2]
    if max(even.count(0), odd.count(0)) * 2 > len(even):
        return "utf-16-le" if odd.count(0) > even.count(0) else "utf-16-be"
    try:
        data.decode()
    except UnicodeDecodeError:
        return None
    return "utf-8"


def _likely_code_page(data: bytes) -> str:
    """Western, unless whole words lie outside ASCII. Detectors go astray on a few accents among figures."""
    runs = re.findall(rb"[\x80-\xff]+", data[:_SAMPLE])
    if 2 * sum(len(run) for run in runs if len(run) > 2) <= sum(map(len, runs)):
        return "cp1252"
    from charset_normalizer import from_bytes

    best = from_bytes(data[:_SAMPLE].rpartition(b"\n")[0] or data, cp_isolation=_CODE_PAGES).best()
    return best.encoding if best else "cp1252"
