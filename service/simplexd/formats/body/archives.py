"""Taking the one file out of a zip archive."""

from __future__ import annotations

import io
import struct
import zipfile
from collections.abc import Iterator

from simplexd.model.errors import UnreadableError, quote

NOT_A_MODEL = (
    "This is a workbook or another office document; send the model as JSON, MPS, LP or typed "
    "algebra."
)
_OFFICE_FILES = {"[Content_Types].xml", "mimetype"}
_MOST_ENTRIES = 10_000  # the index is read whole, and takes many times its size in memory
_ENTRY = b"PK\x01\x02"
# Only these can be unpacked a bounded piece at a time.
_METHODS = (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED)


def only_file_in(data: io.BytesIO, piece: int) -> Iterator[bytes]:
    """Yield the content of a zip archive's only file, in chunks of at most `piece` bytes."""
    if data.getvalue().count(_ENTRY) > _MOST_ENTRIES:
        raise UnreadableError("The zip archive holds thousands of files; send one model at a time.")
    try:
        with zipfile.ZipFile(data) as archive, archive.open(_only_entry(archive)) as content:
            yield from iter(lambda: content.read(piece), b"")
    except UnreadableError:
        raise
    except (zipfile.BadZipFile, EOFError, NotImplementedError, ValueError, struct.error) as error:
        raise UnreadableError(f"The zip data is damaged or cut short: {error}.") from None


def _only_entry(archive: zipfile.ZipFile) -> zipfile.ZipInfo:
    """Return the entry of a zip archive's only file, ignoring folders and macOS metadata.

    Raises UnreadableError unless there is exactly one file and it can be unpacked.
    """
    if _OFFICE_FILES.intersection(archive.namelist()):
        raise UnreadableError(NOT_A_MODEL)
    files = [
        entry
        for entry in archive.infolist()
        if not entry.filename.startswith("__MACOSX/")
        and not entry.filename.endswith(("/", ".DS_Store"))
    ]
    if len(files) != 1:
        names = ", ".join(quote(entry.filename) for entry in files[:3])
        raise UnreadableError(
            f"The zip archive holds {len(files)} files ({names}); send one model."
        )
    if files[0].flag_bits & 1 or files[0].compress_type not in _METHODS:
        raise UnreadableError("The zip archive is encrypted, or packed otherwise than by deflate.")
    return files[0]
