"""Recognising a staff list's row as someone whom the office already knows."""

from collections.abc import Container, Sequence
from dataclasses import replace

from proctor_local.domain.people import Proctor
from proctor_local.domain.term import Term
from proctor_local.domain.work.register import former_proctors
from proctor_local.files.report import ReadingReport
from proctor_local.files.tables.layout import Row
from proctor_local.files.tables.matching import (
    Directory,
    Identity,
    ask_which_person,
    id_key,
    is_merged_duplicate,
)

_A_NEW_PERSON = "A new person"


class KnownPeople:
    """The term's proctors, the people deleted from the term, and the people of other terms.

    `claimed_ids` holds the proctor ids that earlier rows were matched with. The caller adds to it
    as rows are read, and those people aren't matched again.
    """

    def __init__(
        self,
        term: Term,
        elsewhere: Sequence[Proctor],
        claimed_ids: Container[str],
        report: ReadingReport,
    ) -> None:
        self._term = term
        self._claimed_ids = claimed_ids
        self._report = report
        self._in_term = Directory(term.proctors)
        self._elsewhere = Directory(elsewhere)
        contacts = {proctor.id: proctor.person for proctor in elsewhere}
        self._deleted = Directory(
            replace(proctor, person=contacts.get(proctor.id, proctor.person))
            for proctor in former_proctors(term)
        )

    def find(self, row: Row, who: Identity) -> Proctor | None:
        """The known person whom a row is about, or None for a new person.

        A doubtful match is asked about. A new person with someone else's id raises `RowFault`.
        """
        return (
            self._find_in_term(row, who)
            or self._find_deleted(row, who)
            or self._find_returning(row, who)
        )

    def merged_into(self, who: Identity) -> Proctor | None:
        """The proctor into whom the office merged this person as a duplicate, if it did."""
        found = self._in_term.with_id(who) + self._in_term.with_name(who)
        return next((proctor for proctor in found if is_merged_duplicate(who, proctor)), None)

    def has_class(self, proctor: Proctor) -> bool:
        """Whether a person already has a class, from this term or from another."""
        if proctor.id in self._term.proctor:
            return True
        namesakes = self._elsewhere.with_name(Identity("", proctor.name, ""))
        return any(other.id == proctor.id for other in namesakes)

    def _unclaimed(self, proctors: list[Proctor]) -> list[Proctor]:
        return [proctor for proctor in proctors if proctor.id not in self._claimed_ids]

    def _find_in_term(self, row: Row, who: Identity) -> Proctor | None:
        by_id = self._unclaimed(self._in_term.with_id(who))
        by_email = self._unclaimed(self._in_term.with_email(who))
        by_name = self._unclaimed(self._in_term.with_name(who))
        if by_id and by_id[0] in by_email + by_name:
            return by_id[0]
        if by_id:
            return self._confirm_holder_of_id(row, who, by_id)
        if by_email:
            found = by_email
            is_contradicted = bool(who.staff_id) and not by_name
        elif by_name:
            found = by_name
            has_other_email = bool(who.email and by_name[0].person.email)
            is_contradicted = bool(who.staff_id) or has_other_email
        else:
            return None
        if len(found) > 1 or is_contradicted:
            return ask_which_person(row, who, found, _A_NEW_PERSON, self._report)
        return found[0]

    def _confirm_holder_of_id(self, row: Row, who: Identity, holders: list[Proctor]) -> Proctor:
        """Asks about a row that has a known id beside another name and e-mail address.

        If the user says that it is someone else, `RowFault` is raised.
        """
        otherwise = "Someone else, who needs another id"
        if chosen := ask_which_person(row, who, holders, otherwise, self._report):
            return chosen
        if not self._report.unanswered:
            raise row.fault("id", f"is already the id of {holders[0].name}")
        return holders[0]  # Provisional, while a question is unanswered.

    def _find_deleted(self, row: Row, who: Identity) -> Proctor | None:
        """Someone deleted from the term, whose hours, pay and letters then become theirs again."""
        by_id = self._unclaimed(self._deleted.with_id(who))
        by_name = self._unclaimed(self._deleted.with_name(who))
        by_both = [proctor for proctor in by_id if proctor in by_name]
        found = by_both or by_id or by_name
        if not found:
            return None
        if len(found) == 1 and (by_both or not who.staff_id):
            return found[0]
        chosen = ask_which_person(row, who, found, _A_NEW_PERSON, self._report)
        if by_id and chosen is None and not self._report.unanswered:
            raise row.fault("id", f"is the id under which {by_id[0].name} was paid")
        return chosen

    def _find_returning(self, row: Row, who: Identity) -> Proctor | None:
        """Someone from another term with the same name, and the same e-mail address or id.

        The name must agree because each term may deal out its ids afresh. Two different
        addresses rule out a match by id. If neither shows who it is, the user is asked.
        """
        for other in self._elsewhere.with_name(who):
            if other.id in self._term.proctor or other.id in self._claimed_ids:
                continue
            if other.person.email and who.email:
                is_same = other.person.email.casefold() == who.email.casefold()
            elif who.staff_id and id_key(who.staff_id) == id_key(other.staff_id):
                is_same = True
            else:
                is_same = not (other.person.email or who.email) and self._ask_if_returning(row, who)
            if is_same:
                return replace(other.for_a_new_term(), staff_id="", carpool="")
        return None

    def _ask_if_returning(self, row: Row, who: Identity) -> bool:
        """Asks once whether those who share only a name with someone of another term are they."""
        question = (
            f"Some have only their name in common with a proctor of another term ({who} in "
            f"{row.where}, for one). Are they the same people?"
        )
        options = {
            "yes": "Yes, keep their details",
            "no": "No, they are new",
            "each": "Ask about each",
        }
        answer = self._report.ask("returning", question, options)
        if answer == "each":
            question = f"Is {who} in {row.where} the {who} of another term?"
            answer = self._report.ask(
                f"repeat:term:{row.key}", question, {"yes": "Yes", "no": "No"}
            )
        return answer == "yes"
