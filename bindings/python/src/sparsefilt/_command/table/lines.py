"""Takes the lines of a text as they come down a pipe."""

import codecs
import io
from collections.abc import Callable, Iterator

from .. import limits
from ..messages import Refusal
from .decoding import wide_encoding

# As many as show whether the text is in UTF-16 or UTF-32.
FIRST_BYTES = 16


def lines_of(read: Callable[[], bytes], encoding: str | None) -> Iterator[list[str]]:
    """Yield the lines that each call of `read` completes. It gives no bytes at the end."""
    data = b""
    while len(data) < FIRST_BYTES and (more := read()):
        data += more
    try:
        letters = codecs.getincrementaldecoder(encoding or wide_encoding(data) or "utf-8")
    except LookupError:
        raise Refusal(f"--encoding is {encoding}, which is not a known encoding") from None
    decoder, rest = io.IncrementalNewlineDecoder(letters("replace"), translate=True), ""
    while data:
        text = rest + decoder.decode(data).replace("\ufeff", "").replace("\0", "")
        *lines, rest = text.split("\n")
        limits.check_size(len(rest), limits.LINE_LETTERS, "characters in one line")
        yield lines
        data = read()
    yield (rest + decoder.decode(b"", final=True)).rstrip("\x1a").splitlines()
