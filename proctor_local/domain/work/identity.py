"""Whose pay is whose, once two records of one person have been merged.

A merge rewrites no closed pay period and no stated sum. They go on naming the record that was
merged away, and pay finds that record's owner here.
"""

from proctor_local.domain.term import Term


class Owners:
    """Tells to whom each record of a term belongs."""

    def __init__(self, term: Term) -> None:
        # Attendance still tells of a merge after the person who was kept has been deleted.
        owners = {each.worked_as: each.payee.id for each in term.attendance if each.worked_as}
        for proctor in term.proctors:
            owners.update(dict.fromkeys(proctor.other_records, proctor.id))
        self._owners = {gone: kept for gone, kept in owners.items() if gone not in term.proctor}

    def of(self, record_id: str) -> str:
        """The id of the person whom a record was merged into, or else the record's own id."""
        return self._owners.get(record_id, record_id)

    def merged_into(self, who: str) -> tuple[str, ...]:
        """The ids of the records that were merged into the person with the id `who`."""
        return tuple(sorted(gone for gone, kept in self._owners.items() if kept == who))
