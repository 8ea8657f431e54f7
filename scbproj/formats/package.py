"""The zip file of XML parts that `.xlsx` and `.ods` both are, read in bounded memory."""

import io
import zipfile
from collections.abc import Callable, Iterable, Iterator
from xml.parsers import expat

from scbproj.formats import limits
from scbproj.formats.limits import Refusal

Attributes = dict[str, str]

CHUNK = 1 << 20
_LONGEST_TAG = 4 * CHUNK
_DEEPEST = 100_000


class LocalNames(dict[str, str]):
    """Maps `x:row` to `row`. Programs choose their own prefixes."""

    def __missing__(self, name: str) -> str:
        self[name] = local = name.rpartition(":")[2]
        return local


class XmlParser:
    """Calls the handlers for each tag and text, in order."""

    def __init__(
        self,
        start: Callable[[str, Attributes], None],
        end: Callable[[str], None] | None = None,
        text: Callable[[str], None] | None = None,
    ) -> None:
        self._parser = parser = expat.ParserCreate()
        parser.buffer_text = True
        parser.StartDoctypeDeclHandler = _refuse_doctype
        parser.StartElementHandler = start
        parser.EndElementHandler = end
        parser.CharacterDataHandler = text

    def parse(self, chunks: Iterable[bytes]) -> None:
        fed = depth = 0
        for chunk in chunks:
            self._parser.Parse(chunk, False)
            fed += len(chunk)
            depth += chunk.count(b"<") - 2 * chunk.count(b"</") - chunk.count(b"/>")
            if fed - self._parser.CurrentByteIndex > _LONGEST_TAG or depth > _DEEPEST:
                raise Refusal("files.damaged")
        self._parser.Parse(b"", True)


class Package:
    """Part names match regardless of case and of the slashes' direction, as in Excel."""

    def __init__(self, content: bytes) -> None:
        limits.hold(content.count(b"PK\x01\x02"), limits.PARTS, "files.limit_parts")
        self._zip = zipfile.ZipFile(io.BytesIO(content))
        self._parts = {part_key(part.filename): part for part in self._zip.infolist()}
        parts = self._parts.values()
        self.names = [part.filename for part in parts if not part.is_dir()]
        if any(part.flag_bits & 1 for part in parts):
            raise Refusal("files.password")
        # Only these two methods unpack in bounded steps, and spreadsheets use no other.
        if any(p.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for p in parts):
            raise Refusal("files.damaged")
        unpacked = sum(part.file_size for part in parts)
        limits.hold(unpacked, limits.UNPACKED_BYTES, "files.limit_unpacked")

    def __contains__(self, name: str) -> bool:
        return part_key(name) in self._parts

    def size(self, name: str) -> int:
        """A part's unpacked bytes. No more than this is ever unpacked."""
        return self._parts[part_key(name)].file_size

    def chunks(self, name: str) -> Iterator[bytes]:
        with self._zip.open(self._parts[part_key(name)]) as part:
            while chunk := part.read(CHUNK):
                yield chunk

    def hold_count(self, name: str, sign: bytes, limit: int, what: str) -> None:
        """Refuse a part with more than `limit` of `sign`, far sooner than parsing it would."""
        if self.size(name) > limit * len(sign):
            count = 0
            for chunk in self.chunks(name):
                count += chunk.count(sign)
                limits.hold(count, limit, what)

    def tags(self, name: str, *wanted: str) -> list[tuple[str, Attributes]]:
        """The `wanted` tags of a small part, in order, with no prefixes on any name."""
        limits.hold(self.size(name), limits.INDEX_BYTES, "files.limit_index")
        self.hold_count(name, b"<", limits.INDEX_BYTES // 20, "files.limit_tags")
        local = LocalNames()
        found = []

        def start(tag: str, attributes: Attributes) -> None:
            if local[tag] in wanted:
                found.append((local[tag], {local[key]: attributes[key] for key in attributes}))

        XmlParser(start).parse(self.chunks(name))
        return found


def part_key(name: str) -> str:
    return name.replace("\\", "/").lstrip("/").lower()


def _refuse_doctype(*_: object) -> None:
    """No spreadsheet program writes a document type, and its entities can expand without end."""
    raise Refusal("files.damaged")
