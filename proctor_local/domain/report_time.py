"""How early proctors report, which may change while a term runs."""

from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import NamedTuple


class FormerReportTime(NamedTuple):
    until: datetime
    minutes: int


@dataclass(frozen=True)
class ReportTime:
    minutes: int
    former: tuple[FormerReportTime, ...] = ()
    """Earliest first. An exam keeps the report time that held when it began."""

    def before(self, start: datetime) -> datetime:
        for until, minutes in self.former:
            if start <= until:
                return start - timedelta(minutes=minutes)
        return start - timedelta(minutes=self.minutes)
