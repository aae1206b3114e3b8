"""A check of XML before another library parses it."""

from collections import Counter
from xml.parsers import expat


def count_elements(document: str | bytes) -> Counter[str]:
    """How many elements have each name. A document that declares an entity is refused."""
    parser, counts = expat.ParserCreate(), Counter[str]()

    def refuse(*_: object) -> None:
        raise ValueError(f"line {parser.CurrentLineNumber}: XML entities are not expanded")

    def count(name: str, _: object) -> None:
        counts[name.rpartition(":")[2]] += 1

    parser.EntityDeclHandler, parser.StartElementHandler = refuse, count
    try:
        parser.Parse(document, True)
    except expat.ExpatError as error:
        cause = expat.ErrorString(error.code)
        raise ValueError(f"line {error.lineno}: broken XML: {cause}") from None
    return counts
