"""Rows that make sure that a period's people can all be given a room.

A choice is the set of pools that a column's person could be seated in, as the bits of a number.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence

from proctor_local.solver.programs.bit_sets import members_of
from proctor_local.solver.programs.highs import INFINITY, Program

# With more of either, looking for the crowded sets takes longer than a flow costs.
_MOST_SETS, _MOST_POOLS = 150, 24


def leave_rooms(
    program: Program,
    columns: Mapping[int, list[int]],
    people: Mapping[int, int],
    seats: Sequence[int],
) -> None:
    """`columns` and `people` are by choice, and the people are the bits of a number too."""
    sets = _Crowds(people, seats).crowded_sets() if len(seats) <= _MOST_POOLS else None
    if sets is None:
        _flow(program, columns, seats)
        return
    for pools, most in sets.items():
        within = [c for choice, own in columns.items() if not choice & ~pools for c in own]
        program.at_most(within, most)


class _Crowds:
    """By Hall's theorem, everyone has a seat if no set of pools has more people than seats."""

    def __init__(self, people: Mapping[int, int], seats: Sequence[int]) -> None:
        self._people, self._seats = people, seats
        self._room = {choice: self._seats_in(choice) for choice in people}

    def _seats_in(self, pools: int) -> int:
        return sum(self._seats[pool] for pool in members_of(pools))

    def _count(self, choices: Sequence[int]) -> int:
        everyone = 0
        for choice in choices:
            everyone |= self._people[choice]
        return everyone.bit_count()

    def _cores(self, choices: list[int]) -> Iterator[tuple[int, list[int]]]:
        """Connected parts, less any choice that has a seat for everyone in its part."""
        parts: list[tuple[int, list[int]]] = []
        for choice in choices:
            pools, members, others = choice, [choice], []
            for part in parts:
                if part[0] & pools:
                    pools, members = pools | part[0], members + part[1]
                else:
                    others.append(part)
            parts = [*others, (pools, members)]
        for pools, members in parts:
            count = self._count(members)
            tight = [choice for choice in members if self._room[choice] < count]
            yield from [(pools, members)] if tight == members else self._cores(tight)

    def crowded_sets(self) -> dict[int, int] | None:
        """The sets that could have too many people, with their seats; None if there are many."""
        seen, crowded, waiting = set(), {}, list(self._cores(list(self._people)))
        while waiting:
            pools, members = waiting.pop()
            if pools in seen:
                continue
            seen.add(pools)
            if len(seen) > _MOST_SETS:
                return None
            if self._count(members) > (seats := self._seats_in(pools)):
                crowded[pools] = seats
            narrower = {
                tuple(c for c in members if not c >> pool & 1) for pool in members_of(pools)
            }
            waiting += (core for choices in narrower for core in self._cores(list(choices)))
        return crowded


def _flow(program: Program, columns: Mapping[int, list[int]], seats: Sequence[int]) -> None:
    """People with the same choice of pools flow to them, by way of those with less choice."""
    inflow = defaultdict(list, {choice: list(own) for choice, own in columns.items()})
    choices = sorted(inflow, key=lambda choice: (-choice.bit_count(), choice))
    for index, choice in enumerate(choices):
        if choice.bit_count() == 1:
            continue
        targets, rest = [], choice
        for narrower in choices[index + 1 :]:
            if narrower & choice == narrower and (narrower & rest).bit_count() > 1:
                targets.append(narrower)
                rest &= ~narrower
        outflow = []
        for target in (*targets, *(1 << pool for pool in members_of(rest))):
            outflow.append(program.column(upper=INFINITY))
            inflow[target].append(outflow[-1])
        program.row(-INFINITY, inflow[choice], outflow, 0)
    for pool, most in enumerate(seats):
        if inflow[1 << pool]:
            program.row(-INFINITY, inflow[1 << pool], (), most)
