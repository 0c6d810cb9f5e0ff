"""A note as a Word document."""

from .document import word_document

__all__ = ["word_document"]
