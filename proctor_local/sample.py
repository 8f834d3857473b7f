"""An invented term with the proportions of the one in Awad and Chinneck's paper.

A seed must always give the same term, so the order of the random draws must not change.
"""

from collections.abc import Iterator
from dataclasses import replace
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from itertools import product
from random import Random

from proctor_local.domain.availability import Availability
from proctor_local.domain.people import Person, Proctor, ProctorClass
from proctor_local.domain.posts import Exam, Post, Role
from proctor_local.domain.records import PayKind, Rate
from proctor_local.domain.settings import Office, Settings
from proctor_local.domain.term import Term
from proctor_local.domain.wording.text import fold

# The numbers of people, seats and carpools are for one campus. A larger term has more campuses.
_CLASS_SIZES = {
    ProctorClass.FULL_TIME: 6,
    ProctorClass.VETERAN: 17,
    ProctorClass.EXPERIENCED: 74,
    ProctorClass.ROOKIE: 9,
}
_SEATS = 1550
_CARPOOLS = 6
# A size or a length is drawn from its list, in which the more common values are repeated.
_CARPOOL_SIZES = (2, 2, 3)
_USUAL_EXAM_MINUTES = (120, 120, 150, 180, 180, 180, 180, 180, 180, 180)
_STAGGERED_EXAM_MINUTES = (90, 120, 120, 150, 180, 180)
_SAE_MINUTES = (180, 240, 270)
_HEAD_AND_FLOAT_MINUTES = 180
_STUDENTS_PER_PROCTOR = 50
# An exam has up to this many students fewer than its proctors could watch.
_MOST_SPARE_PLACES = 44

_EXAM_DAYS = 12
_SUNDAY = 6
_AFTERNOON_HOUR = 12
_EVENING_HOUR = 17
_USUAL_STARTS = (time(9), time(14), time(19))
_STAGGERED_STARTS = (time(8, 30), time(9), time(10, 30), time(13), time(14), time(16), time(18, 30))
# An evening needs this share of the seats that another period does.
_EVENING_DEMAND = 0.85

# The chance of each trait, among the people who can have it.
_REFUSED_BUILDING_CHANCE = 0.35
_HEAD_CHANCE = 0.95
_SAE_CHANCE = 0.38
_SHIFT_LIMIT_CHANCE = 0.06

# The share of the time for which a full-timer is free.
_FULL_TIME_FREE_SHARE = 0.95
# Above this share, everyone has the same chance of being free, by day and in the evening.
_ALWAYS_FREE_SHARE = 0.9

_FIRST_NAMES = """Abigail Anselm Beatriz Callum Chidi Dagny Delphine Eamon Farida Gustavo Halina
    Idris Ingrid Joaquín Keiko Leopold Maeve Marisol Nikolai Odile Pádraig Rosalind Søren Tamsin
    Thandi Ulrich Valentina Wendell Ximena Yasmin Zoltán Harriet Conrad Noor Lucien Greta""".split()  # noqa: SIM905
_SURNAMES = """Abernathy Adeyemi Bellamy Brontë Castellanos Chaudhry Delacroix Dunmore Espinoza
    Fairweather Gallagher Halloran Ibarra Jankowski Kirkwood Lindgren MacAllister Marchetti Novák
    Okonkwo Pemberton Quigley Rasmussen Sandoval Takahashi Underhill Vasquez Wainwright Yilmaz
    Zielinski Trần D'Arcy Osei Hollis Varga Sethi""".split()  # noqa: SIM905
_STREETS = ("Alder Lane", "Canal Street", "Mill Road", "Orchard Way", "Station Avenue")
_SUBJECTS = ("BIOL", "CHEM", "COMP", "ECON", "ENGL", "HIST", "LAWS", "MATH", "PHYS", "PSYC")
# Each building's rooms, with the most proctors that each can need. The first ones fill first.
_BUILDINGS = {
    "Gym": {"North Court": 5, "Centre Court": 5, "South Court": 5, "Balcony": 2},
    "Drill Hall": {"East": 4, "West": 4, "Annex": 2},
    "Maxwell Hall": {"101": 2, "102": 2, "210": 2, "215": 1, "304": 1, "320": 2},
    "Science Block": {"A1": 3, "A2": 2, "B14": 2, "B20": 1, "C3": 1},
    "Arts Tower": {"201": 2, "202": 2, "310": 2, "412": 1, "415": 2, "508": 2, "512": 2},
}
_SAE_BUILDING = "Library"
_SAE_ROOMS = ("Study 1", "Study 2", "Study 3")


def sample_term(
    first_day: date | None = None,
    *,
    seed: int = 1,
    size: int = 1,
    free_share: float = 0.56,
    staggered: bool = False,
) -> Term:
    """An invented term with people, posts and pay rates, but no schedule yet.

    It has 106 proctors and 1,550 seats, on twelve days from `first_day` without Sundays. By default
    it starts on the Monday three weeks after this week's.

    The same `seed` gives the same term, apart from its ids. `size` multiplies the people, buildings
    and seats; there are enough names for a size of 12. `free_share` is roughly the share of the
    time that a part-timer is free. A day has three periods or, if `staggered`, seven that overlap.
    """
    if first_day is None:
        today = date.today()
        this_monday = today - timedelta(days=today.weekday())
        first_day = this_monday + timedelta(weeks=3)
    random = Random(seed)
    starts = _STAGGERED_STARTS if staggered else _USUAL_STARTS
    exam_minutes = _STAGGERED_EXAM_MINUTES if staggered else _USUAL_EXAM_MINUTES
    periods = [datetime.combine(day, start) for day in _exam_days(first_day) for start in starts]
    # A campus is known by the suffix of its buildings' names: "Gym", "Gym 2", "Gym 3".
    campuses = ["" if number == 1 else f" {number}" for number in range(1, size + 1)]
    posts: list[Post] = []
    for campus in campuses:
        for period, seats in _seats_by_period(periods, random).items():
            posts += _posts(period, seats, campus, exam_minutes, random)
    proctors = _proctors(periods, campuses, free_share, random)
    _form_carpools(proctors, _CARPOOLS * size, random)
    return Term("Sample term", tuple(proctors), tuple(posts), settings=_settings(first_day))


def _exam_days(first_day: date) -> list[date]:
    days: list[date] = []
    day = first_day
    while len(days) < _EXAM_DAYS:
        if day.weekday() != _SUNDAY:
            days.append(day)
        day += timedelta(days=1)
    return days


def _settings(first_day: date) -> Settings:
    office = Office(
        institution="Riverbend University, Examination Services",
        address="Room 12, Maxwell Hall\n1 College Road, Riverbend",
        phone="555-0100",
        email="exams@riverbend.example",
    )
    new_year = first_day.replace(month=1, day=1)
    rates = (
        Rate(PayKind.REGULAR, new_year, Decimal("17.20")),
        Rate(PayKind.HEAD, new_year, Decimal("21.50")),
        Rate(PayKind.SAE, new_year, Decimal("19.00")),
    )
    return Settings(office=office, rates=rates).for_a_term_started_here()


def _seats_by_period(periods: list[datetime], random: Random) -> dict[datetime, int]:
    """One campus's seats, shared out unevenly over the periods."""
    demands = {}
    for period in periods:
        demands[period] = random.uniform(0.75, 1.3)
        if period.hour >= _EVENING_HOUR:
            demands[period] *= _EVENING_DEMAND
    total_demand = sum(demands.values())
    seats = {period: int(_SEATS * demand / total_demand) for period, demand in demands.items()}
    lost_in_rounding = _SEATS - sum(seats.values())
    for period in periods[:lost_in_rounding]:
        seats[period] += 1
    return seats


def _posts(
    start: datetime, seats: int, campus: str, exam_minutes: tuple[int, ...], random: Random
) -> Iterator[Post]:
    """One campus's posts in one period, which have `seats` seats in all.

    First come a few SAE rooms and a floating proctor. The buildings then fill in order, each with
    a head proctor unless it would have fewer than two others.
    """
    seats_left = seats
    for room in _SAE_ROOMS[: random.randint(1, len(_SAE_ROOMS))]:
        minutes = random.choice(_SAE_MINUTES)
        post = Post(start, minutes, _SAE_BUILDING + campus, room, seats=1, role=Role.SAE)
        yield _with_exam(post, random)
        seats_left -= 1
    yield Post(start, _HEAD_AND_FLOAT_MINUTES, "Exam Office" + campus, role=Role.FLOAT)
    seats_left -= 1
    for building, rooms in _BUILDINGS.items():
        if seats_left > 2:
            yield Post(start, _HEAD_AND_FLOAT_MINUTES, building + campus, role=Role.HEAD)
            seats_left -= 1
        for room, most_seats in rooms.items():
            if room_seats := min(seats_left, most_seats):
                post = Post(start, random.choice(exam_minutes), building + campus, room, room_seats)
                yield _with_exam(post, random)
                seats_left -= room_seats


def _with_exam(post: Post, random: Random) -> Post:
    """The post with an exam that suits its size. A post with one seat is closed to rookies."""
    if post.role is Role.SAE:
        students = random.randint(1, 6)
    else:
        students = _STUDENTS_PER_PROCTOR * post.seats - random.randint(0, _MOST_SPARE_PLACES)
    course = f"{random.choice(_SUBJECTS)} {random.randint(1001, 4999)}"
    min_class = ProctorClass.EXPERIENCED if post.seats == 1 else None
    return replace(post, min_class=min_class, exams=(Exam(course, post.minutes, students),))


def _proctors(
    periods: list[datetime], campuses: list[str], free_share: float, random: Random
) -> list[Proctor]:
    """The people of all campuses, most senior first, and not yet in carpools."""
    classes = []
    for proctor_class, class_size in _CLASS_SIZES.items():
        classes += [proctor_class] * (class_size * len(campuses))
    names = random.sample(list(product(_FIRST_NAMES, _SURNAMES)), len(classes))
    proctors = []
    for index, proctor_class in enumerate(classes):
        number = index + 1
        first_name, surname = names[index]
        person = _person(number, first_name, surname, random)
        proctor = _with_traits(Proctor(person, f"S{number:03}", proctor_class), campuses, random)
        share = free_share if proctor.part_time else _FULL_TIME_FREE_SHARE
        proctors.append(replace(proctor, availability=_availability(periods, share, random)))
    return proctors


def _person(number: int, first_name: str, surname: str, random: Random) -> Person:
    street = f"{random.randint(2, 480)} {random.choice(_STREETS)}"
    return Person(
        name=f"{first_name} {surname}",
        email=f"{fold(first_name)}.{fold(surname)}@riverbend.example",
        phone=f"555-{number + 100:04}",
        address=f"{street}\nRiverbend RB{number % 9 + 1} 4XA",
    )


def _with_traits(proctor: Proctor, campuses: list[str], random: Random) -> Proctor:
    """The proctor, perhaps with a refused building, qualifications and a limit on shifts."""
    is_senior = proctor.proctor_class.rank >= ProctorClass.VETERAN.rank
    is_rookie = proctor.proctor_class is ProctorClass.ROOKIE
    if proctor.part_time and random.random() < _REFUSED_BUILDING_CHANCE:
        building = random.choice(list(_BUILDINGS)) + random.choice(campuses)
        proctor = replace(proctor, refused=(building,))
    if is_senior and random.random() < _HEAD_CHANCE:
        proctor = replace(proctor, head=True)
    if not is_rookie and random.random() < _SAE_CHANCE:
        proctor = replace(proctor, sae=True)
    if not is_senior and random.random() < _SHIFT_LIMIT_CHANCE:
        proctor = replace(proctor, max_shifts=random.randint(6, 12))
    return proctor


def _availability(periods: list[datetime], share: float, random: Random) -> Availability:
    """One person's answers, the same for all periods in one morning, afternoon or evening.

    `share` is roughly how much of the time people are free. Unless it is very high, they differ in
    how much they offer, and one in four offers only half as many evenings.
    """
    if share > _ALWAYS_FREE_SHARE:
        daytime_chance = share
        evening_chance = share
    else:
        daytime_chance = random.uniform(share - 0.25, share + 0.33)
        evening_chance = daytime_chance * random.choice((1, 1, 1, 0.5))
    by_day_part: dict[tuple[date, bool, bool], bool] = {}
    answers = {}
    for period in periods:
        is_morning = period.hour < _AFTERNOON_HOUR
        is_evening = period.hour >= _EVENING_HOUR
        # Every period takes a draw, but only the first draw of each day part counts.
        is_free = random.random() < (evening_chance if is_evening else daytime_chance)
        answers[period] = by_day_part.setdefault((period.date(), is_morning, is_evening), is_free)
    return Availability.from_answers(answers)


def _form_carpools(proctors: list[Proctor], carpools: int, random: Random) -> None:
    """Changes the list so that some people share cars, each with the first member's availability.

    The first quarter of the list, which holds the most senior people, is left alone.
    """
    largest = max(_CARPOOL_SIZES)
    eligible = range(len(proctors) // 4, len(proctors))
    riders = random.sample(eligible, largest * carpools)
    for number in range(carpools):
        start = largest * number
        members = riders[start : start + random.choice(_CARPOOL_SIZES)]
        availability = proctors[members[0]].availability
        for index in members:
            proctors[index] = replace(
                proctors[index], carpool=f"Car {number + 1}", availability=availability
            )
