"""Know a file of another format by its first bytes, and say what to do with it."""

import contextlib
import re
import zipfile
import zlib

_SAVE = "save it as CSV or xlsx"
_UNPACK = "unpack it first"
_OLE = b"\xd0\xcf\x11\xe0"
_GZIP = b"\x1f\x8b"
_XML = rb"(?:\xef\xbb\xbf)?\s*<"
_R_DATA = rb"RD[ABX][23]\n|[XB]\n\0\0\0[\x02\x03]"

_BY_START = (
    (_OLE + rb"|\t[\0\x02\x04\x08][\x04\x06\x08\x10]\0", "an old xls workbook, or one with a password", _SAVE),
    (rb"\$FL[23]", "an SPSS file (sav)", "export it from SPSS as CSV, or read it with pandas.read_spss"),
    (rb".{40,500}SPSS PORT FILE", "a portable SPSS file (por)", "export it from SPSS as CSV"),
    (
        rb"<stata_dta>|[\x66-\x73][\x01\x02]\x01",
        "a Stata file (dta)",
        "use export delimited in Stata, or read it with pandas.read_stata",
    ),
    (
        rb"\0{12}\xc2\xea\x81\x60|HEADER RECORD\*{7}LIB",
        "a SAS file",
        "export it from SAS as CSV, or read it with pandas.read_sas",
    ),
    (_R_DATA, "an R data file (rds or RData)", "write it from R with write.csv"),
    (rb"MATLAB \d\.\d MAT-file", "a MATLAB file", "write it with writematrix, or read it with scipy.io.loadmat"),
    (rb"\x93NUMPY", "a NumPy array (npy)", "read it with numpy.load, or save it as CSV"),
    (rb"PAR1\x15", "a Parquet file", "read it with pandas.read_parquet, or save it as CSV"),
    (rb"ARROW1\0|FEA1\0", "a Feather file", "read it with pandas.read_feather, or save it as CSV"),
    (rb"\x89HDF\r\n", "an HDF5 file", "export the values as CSV"),
    (rb"SQLite format 3\0", "an SQLite database", "export the table as CSV"),
    (rb"%PDF-", "a PDF document", _SAVE),
    (rb"\{\\rtf", "a rich-text document", _SAVE),
    (_GZIP, "compressed with gzip", _UNPACK),
    (rb"BZh\d1AY&SY", "compressed with bzip2", _UNPACK),
    (rb"\xfd7zXZ\0|7z\xbc\xaf|\x28\xb5\x2f\xfd|Rar!\x1a", "a compressed archive", _UNPACK),
    (_XML + rb".*?opendocument:xmlns:office", "a flat OpenDocument spreadsheet (fods)", _SAVE),
    (_XML + rb".*?schemas-microsoft-com:office:spreadsheet", "an Excel 2003 XML spreadsheet", _SAVE),
    (_XML + rb"(?i:!doctype html|html|table)\b", "a web page (HTML)", "open it in a spreadsheet and " + _SAVE),
    (_XML + rb"\?xml", "an XML document", _SAVE),
)
_BY_MEMBER = (
    ("content.xml", "an OpenDocument file (ods)", _SAVE),
    ("xl/workbook.bin", "a binary Excel workbook (xlsb)", _SAVE),
    ("Index/Document.iwa", "an Apple Numbers document", "export it as CSV or xlsx"),
    ("word/document.xml", "a Word document (docx)", "copy the table to a spreadsheet and " + _SAVE),
)
_START = 8192


def _refusal(kind: str, remedy: str) -> ValueError:
    return ValueError(f"the file is {kind}: {remedy}")


def refuse_other_format(content: bytes) -> None:
    """Raise ValueError for what is known not to be a table in text."""
    start = content[:_START]
    if start.startswith(_GZIP):  # as R compresses its own files
        with contextlib.suppress(zlib.error):
            inside = zlib.decompressobj(wbits=31).decompress(start, 16)
            start = inside if re.match(_R_DATA, inside) else start
    for pattern, kind, remedy in _BY_START:
        if re.match(pattern, start, re.DOTALL):
            raise _refusal(kind, remedy)


def other_archive(archive: zipfile.ZipFile) -> ValueError | None:
    """The error for a zip file that is known not to be an ordinary xlsx workbook."""
    members = set(archive.namelist())
    if "xl/workbook.xml" in members:
        with archive.open("xl/workbook.xml") as workbook:
            strict = b"purl.oclc.org/ooxml/spreadsheetml" in workbook.read(_START)
        remedy = "save it as an ordinary Excel workbook (xlsx), or as CSV"
        return _refusal("a Strict Open XML (OOXML) spreadsheet", remedy) if strict else None
    for member, kind, remedy in _BY_MEMBER:
        if member in members:
            return _refusal(kind, remedy)
    if "[Content_Types].xml" not in members:
        return _refusal("a zip archive, not an xlsx workbook", _UNPACK)
    return None
