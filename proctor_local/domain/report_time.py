"""How long before an exam its proctors must arrive, which may change while a term runs."""

from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import NamedTuple


class FormerReportTime(NamedTuple):
    """Proctors reported `minutes` early for the exams that started at or before `until`."""

    until: datetime
    minutes: int


@dataclass(frozen=True)
class ReportTime:
    """How many minutes early proctors report, at present and earlier in the term."""

    minutes: int
    former: tuple[FormerReportTime, ...] = ()
    """Earlier values, oldest first. An exam keeps the value that was in force when it began."""

    def before(self, start: datetime) -> datetime:
        """The moment at which proctors must arrive for an exam that begins at `start`."""
        for until, minutes in self.former:
            if start <= until:
                return start - timedelta(minutes=minutes)
        return start - timedelta(minutes=self.minutes)
