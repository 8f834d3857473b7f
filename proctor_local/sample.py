"""An invented term with the proportions of the one in Awad and Chinneck's paper."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from itertools import count, islice, product
from random import Random

from proctor_local.domain.availability import Availability
from proctor_local.domain.people import Person, Proctor, ProctorClass
from proctor_local.domain.posts import Exam, Post, Role
from proctor_local.domain.records import PayKind, Rate
from proctor_local.domain.settings import Office, Settings
from proctor_local.domain.term import Term
from proctor_local.domain.wording.text import fold

_CLASS_SIZES = {
    ProctorClass.FULL_TIME: 6,
    ProctorClass.VETERAN: 17,
    ProctorClass.EXPERIENCED: 74,
    ProctorClass.ROOKIE: 9,
}
_SEATS, _DAYS, _CARPOOLS = 1550, 12, 6
_USUAL_STARTS = (time(9), time(14), time(19))
_STAGGERED_STARTS = (time(8, 30), time(9), time(10, 30), time(13), time(14), time(16), time(18, 30))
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
_CAMPUS = {
    "Gym": {"North Court": 5, "Centre Court": 5, "South Court": 5, "Balcony": 2},
    "Drill Hall": {"East": 4, "West": 4, "Annex": 2},
    "Maxwell Hall": {"101": 2, "102": 2, "210": 2, "215": 1, "304": 1, "320": 2},
    "Science Block": {"A1": 3, "A2": 2, "B14": 2, "B20": 1, "C3": 1},
    "Arts Tower": {"201": 2, "202": 2, "310": 2, "412": 1, "415": 2, "508": 2, "512": 2},
}
_SAE_BUILDING, _SAE_ROOMS = "Library", ("Study 1", "Study 2", "Study 3")


def sample_term(
    first_day: date | None = None,
    *,
    seed: int = 1,
    size: int = 1,
    free_share: float = 0.56,
    staggered: bool = False,
) -> Term:
    """It starts on a Monday some weeks away. `size` multiplies the people, buildings and seats."""
    today = date.today()
    first_day = first_day or today + timedelta(days=21 - today.weekday())
    random = Random(seed)
    calendar = (first_day + timedelta(days=number) for number in count())
    days = list(islice((day for day in calendar if day.weekday() != 6), _DAYS))
    starts = _STAGGERED_STARTS if staggered else _USUAL_STARTS
    periods = [datetime.combine(day, start) for day in days for start in starts]
    campuses = [f" {number + 1}" if number else "" for number in range(size)]
    posts = [
        post
        for campus in campuses
        for period, seats in zip(periods, _seats_by_period(periods, random), strict=True)
        for post in _posts(period, seats, campus, random, staggered)
    ]
    proctors = _proctors(periods, campuses, free_share, random)
    return Term("Sample term", tuple(proctors), tuple(posts), settings=_settings(first_day))


def _settings(first_day: date) -> Settings:
    office = Office(
        "Riverbend University, Examination Services",
        "Room 12, Maxwell Hall\n1 College Road, Riverbend",
        "555-0100",
        "exams@riverbend.example",
    )
    hourly = {PayKind.REGULAR: "17.20", PayKind.HEAD: "21.50", PayKind.SAE: "19.00"}
    since = first_day.replace(month=1, day=1)
    return Settings(
        office=office, rates=tuple(Rate(k, since, Decimal(h)) for k, h in hourly.items())
    )


def _seats_by_period(periods: list[datetime], random: Random) -> list[int]:
    demand = [random.uniform(0.75, 1.3) * (0.85 if p.hour >= 17 else 1) for p in periods]
    seats = [int(_SEATS * share / sum(demand)) for share in demand]
    return [number + (index < _SEATS - sum(seats)) for index, number in enumerate(seats)]


def _posts(
    start: datetime, seats: int, campus: str, random: Random, staggered: bool
) -> Iterator[Post]:
    lengths = (90, 120, 120, 150, 180, 180) if staggered else (120, 120, 150, *[180] * 7)

    def exam_post(building: str, room: str, minutes: int, staff: int, role: Role) -> Post:
        students = random.randint(1, 6) if role is Role.SAE else 50 * staff - random.randrange(45)
        exam = Exam(f"{random.choice(_SUBJECTS)} {random.randint(1001, 4999)}", minutes, students)
        least = ProctorClass.EXPERIENCED if staff == 1 else None
        return Post(start, minutes, building + campus, room, staff, role, least, exams=(exam,))

    for room in _SAE_ROOMS[: random.randint(1, len(_SAE_ROOMS))]:
        seats -= 1
        yield exam_post(_SAE_BUILDING, room, random.choice((180, 240, 270)), 1, Role.SAE)
    seats -= 1
    yield Post(start, 180, "Exam Office" + campus, role=Role.FLOAT)
    for building, rooms in _CAMPUS.items():
        if seats > 2:
            seats -= 1
            yield Post(start, 180, building + campus, role=Role.HEAD)
        for room, most in rooms.items():
            if staff := min(seats, most):
                seats -= staff
                yield exam_post(building, room, random.choice(lengths), staff, Role.REGULAR)


def _proctors(
    periods: list[datetime], campuses: list[str], free_share: float, random: Random
) -> list[Proctor]:
    classes = [name for name, size in _CLASS_SIZES.items() for _ in range(size * len(campuses))]
    names = random.sample(list(product(_FIRST_NAMES, _SURNAMES)), len(classes))
    proctors = []
    for number, (proctor_class, (first, last)) in enumerate(zip(classes, names, strict=True), 1):
        email = f"{fold(first)}.{fold(last)}@riverbend.example"
        address = (
            f"{random.randint(2, 480)} {random.choice(_STREETS)}\nRiverbend RB{number % 9 + 1} 4XA"
        )
        person = Person(f"{first} {last}", email, f"555-{number + 100:04}", address)
        senior = proctor_class.rank >= ProctorClass.VETERAN.rank
        full_time = proctor_class is ProctorClass.FULL_TIME
        picky = not full_time and random.random() < 0.35
        proctors.append(
            Proctor(
                person,
                f"S{number:03}",
                proctor_class,
                refused=(random.choice(list(_CAMPUS)) + random.choice(campuses),) if picky else (),
                head=senior and random.random() < 0.95,
                sae=proctor_class is not ProctorClass.ROOKIE and random.random() < 0.38,
                max_shifts=random.randint(6, 12) if not senior and random.random() < 0.06 else None,
                availability=_availability(periods, 0.95 if full_time else free_share, random),
            )
        )
    riders = random.sample(range(len(classes) // 4, len(classes)), 3 * _CARPOOLS * len(campuses))
    for number in range(_CARPOOLS * len(campuses)):
        members = riders[3 * number : 3 * number + random.choice((2, 2, 3))]
        free = proctors[members[0]].availability
        for member in members:
            proctors[member] = replace(
                proctors[member], carpool=f"Car {number + 1}", availability=free
            )
    return proctors


def _availability(periods: list[datetime], share: float, random: Random) -> Availability:
    """People differ in how much they offer, and many dislike evenings."""
    keenness = share if share > 0.9 else random.uniform(share - 0.25, share + 0.33)
    evenings = 1 if share > 0.9 else random.choice((1, 1, 1, 0.5))
    said: dict[tuple[date, bool, bool], bool] = {}
    answers = {
        period: said.setdefault(
            (period.date(), period.hour < 12, period.hour < 17),
            random.random() < keenness * (evenings if period.hour >= 17 else 1),
        )
        for period in periods
    }
    return Availability.from_answers(answers)
