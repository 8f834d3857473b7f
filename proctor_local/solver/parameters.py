"""The choices that a caller of the solver has. Importing this module must not load numpy."""

from dataclasses import dataclass
from enum import StrEnum


class Method(StrEnum):
    """A way of finding a schedule. All but BEST come from Awad and Chinneck's paper."""

    BEST = "best"
    """The default: linear programs under a genetic algorithm. The others may split carpools."""
    HYBRID = "hybrid"
    """A genetic algorithm that starts from the three heuristics' schedules."""
    BASIC_GA = "basic-ga"
    """A genetic algorithm that starts from random schedules."""
    HEURISTIC_1 = "heuristic-1"
    """Seats people in one random order, from a new starting place in each period."""
    HEURISTIC_2 = "heuristic-2"
    """Seats the people who can work the fewest periods first."""
    HEURISTIC_3 = "heuristic-3"
    """Seats the most senior people first, and among them the most available."""

    @property
    def label(self) -> str:
        """The method's name on a page, such as "Heuristic 1"."""
        if self is Method.BASIC_GA:
            return "Basic GA"
        return self.value.replace("-", " ").capitalize()


PAPER_METHOD_SECONDS = 30
"""The seconds that the Assign page gives the paper's methods when no time is typed in.

Method.BEST is given no such limit, because it ends by itself.
"""


@dataclass(frozen=True)
class SearchParameters:
    """The tuning of `Method.BEST`.

    An "option" is a shift that a proctor could work, with the room left open. A term's options
    measure its size: the paper's term has about 4,500. `stopping` says what a unit of work is.
    """

    most_options: int = 9000
    """The most options in one program. Its time grows much faster than its options do.

    A term with more is solved from a random sample of them, or else in groups of people.
    """
    most_seats_for_samples: int = 2500
    """A term with too many options and more seats to fill than this is solved in groups.

    A sample of such a term would be little more than the schedule itself.
    """
    recombining_interval: int = 4
    """One generation in this many recombines schedules, and the others breed plans."""
    further_options: int = 200
    """Random options that a recombination has besides the parents' shifts: in a tiny term, all."""
    most_seats_at_once: int = 800
    """A term with more is recombined a week at a time, which is several times as quick."""
    most_nodes: int = 30
    """Branch-and-bound nodes for a recombination, after which its best schedule so far is taken."""
    sweeps: int = 2
    """The times that each period of a new schedule is re-solved. A third time gains very little."""
    population_size: int = 8
    """The most schedules that are kept. Any beyond this place would hardly ever be parents."""
    usual_options: int = 5500
    """The size of a large term of the paper's kind."""
    least_work: float = 8500
    """The work after which the search of a term with up to `usual_options` ends."""
    most_work: float = 18_000
    """A larger term gets more work in proportion to its options, but never more than this."""
    work_in_groups: float = 24_000
    """The work after which a search in groups ends. It needs more, but its steps are shorter."""
    patience: int = 60
    """The search also ends after this many generations in a row without a gain."""
    least_gain: float = 0.01
    """In points: a smaller gain counts as none."""

    def fits_one_program(self, options: int) -> bool:
        """Whether a term with so many options is solved whole, without samples or groups."""
        return options <= self.most_options

    def needs_groups(self, options: int, seats: int) -> bool:
        """Whether a term with so many options and seats to fill is solved in groups of people."""
        return not self.fits_one_program(options) and seats > self.most_seats_for_samples

    def work_for(self, options: int, seats: int) -> float:
        """The work of breeding, after which the search of a term of this size ends."""
        if self.needs_groups(options, seats):
            return self.work_in_groups
        times_the_usual_size = max(1, options / self.usual_options)
        return min(self.most_work, self.least_work * times_the_usual_size)


USUAL_SEARCH = SearchParameters()
