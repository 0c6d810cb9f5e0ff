"""All that calcdoc says: the message catalogue, text with symbols and values in it, and errors."""

from .catalogue import (
    LANGUAGES,
    current_language,
    force_language,
    forced_language,
    has_message,
    notation,
    raw,
    use_language,
)
from .problems import CalcdocError, Place, Problem, RefusalError, closest, locate_errors, nearest, refusal
from .text import Amount, Link, Symbol, Text, for_terminal, joined, marked_up, plain, say, say_plain

__all__ = [
    "LANGUAGES", "Amount", "CalcdocError", "Link", "Place", "Problem", "RefusalError", "Symbol", "Text", "closest",
    "current_language", "for_terminal", "force_language", "forced_language", "has_message", "joined", "locate_errors",
    "marked_up", "nearest", "notation", "plain", "raw", "refusal", "say", "say_plain", "use_language",
]  # fmt: skip
