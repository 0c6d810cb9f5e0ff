"""All that calcdoc says: the message catalogue, text with symbols and values in it, and errors."""

from .catalogue import LANGUAGES, demanded, demanding, has_message, notation, raw, say, say_plain, speaking, spoken
from .problems import CalcdocError, Place, Problem, RefusalError, closest, nearest, refusal, worded
from .text import Amount, Link, Symbol, Text, joined, marked_up, plain

__all__ = [
    "LANGUAGES",
    "Amount",
    "CalcdocError",
    "Link",
    "Place",
    "Problem",
    "RefusalError",
    "Symbol",
    "Text",
    "closest",
    "demanded",
    "demanding",
    "has_message",
    "joined",
    "marked_up",
    "nearest",
    "notation",
    "plain",
    "raw",
    "refusal",
    "say",
    "say_plain",
    "speaking",
    "spoken",
    "worded",
]
