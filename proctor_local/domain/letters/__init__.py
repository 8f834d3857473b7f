"""What each person is to be told, and what they have been told."""

from proctor_local.domain.letters.content import Letter, letters

__all__ = ["Letter", "letters"]
