"""How good a schedule is: its penalties, and each person's fair share of the work."""

from proctor_local.domain.score.penalties import Score, score

__all__ = ["Score", "score"]
