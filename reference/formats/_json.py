"""JSON from a file, with errors that name the line."""

from __future__ import annotations

import json
from typing import Any

from reference.formats.text import Source


def json_value(source: Source, numbers_as_text: bool = False) -> Any:
    """The value in a file. Its numbers may stay text, to be read as those of a table are."""
    as_text = str if numbers_as_text else None
    text = "\n".join(source.lines)
    try:
        return json.loads(text, parse_int=as_text, parse_float=as_text, parse_constant=as_text)
    except json.JSONDecodeError as error:
        # PyPy's own message can hold half a character, which nothing can print.
        raise source.error(f"malformed JSON near column {error.colno}", error.lineno) from None
    except (RecursionError, ValueError):
        cause = "malformed JSON: nested too deeply, or a number is too long"
        raise source.error(cause, 1) from None
