from proctor_local.domain.outlook.fairness import loads_by_class, part_time_loads
from tests.builders import at, post, proctor, term


def test_each_class_of_part_timers_has_its_loads_and_their_average():
    people = [proctor("Bob"), proctor("Ann"), proctor("Cy", "full-time")]
    posts = [post("a", at(0, 9)), post("b", at(1, 9)), post("c", at(2, 9))]
    (experienced,) = loads_by_class(part_time_loads(term(people, posts, "Bob:a Bob:b Cy:c")))
    shifts = [(load.proctor.name, load.shifts) for load in experienced.loads]
    assert shifts == [("Ann", 0), ("Bob", 2)]
    assert (experienced.average.shifts, experienced.average.share) == (1, 1)
