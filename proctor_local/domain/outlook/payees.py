"""The letters that carry pay statements to people who have no shift to be told of."""

from collections.abc import Iterable, Sequence

from proctor_local.domain.letters.content import Letter
from proctor_local.domain.pay.periods import PayPeriod
from proctor_local.domain.term import Term
from proctor_local.domain.wording.text import fold
from proctor_local.domain.work.identity import Owners
from proctor_local.domain.work.register import former_proctors


def with_letters_to_payees(
    term: Term, chosen: Sequence[Letter], all_letters: Iterable[Letter], paid: Iterable[PayPeriod]
) -> list[Letter]:
    """The `chosen` letters, and one for everyone else who has a line in the pay periods `paid`.

    Those are people with only a stated sum or an adjustment, and people who have been deleted.
    """
    owners = Owners(term)
    payees = {owners.of(line.payee.id) for pay_period in paid for line in pay_period.lines}
    known = {
        former.id: Letter(former.person, former.staff_id, ()) for former in former_proctors(term)
    }
    known |= {letter.person.id: letter for letter in all_letters}
    added = [known[who] for who in payees - {letter.person.id for letter in chosen}]
    return sorted([*chosen, *added], key=lambda letter: (fold(letter.person.name), letter.staff_id))
