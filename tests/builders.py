"""Short ways to write small terms. Ids are names, so that failures read well."""

import io
from dataclasses import replace
from datetime import date, datetime, timedelta
from decimal import Decimal
from random import Random

from pypdf import PdfReader

from proctor_local.domain.availability import Availability
from proctor_local.domain.people import Person, Proctor, ProctorClass
from proctor_local.domain.posts import Post, Role, Shift
from proctor_local.domain.records import PayKind, Rate
from proctor_local.domain.settings import Preset, Settings
from proctor_local.domain.term import Term

MONDAY = datetime(2087, 4, 14)
RATES = (
    Rate(PayKind.REGULAR, date(2087, 1, 1), Decimal("17.20")),
    Rate(PayKind.HEAD, date(2087, 1, 1), Decimal("21.50")),
)


def at(day, hour, minute=0):
    return MONDAY + timedelta(days=day, hours=hour, minutes=minute)


def proctor(name, kind="experienced", free=None, **facts):
    contact = {key: facts.pop(key) for key in ("email", "phone", "address") if key in facts}
    who = name.split()[0]
    availability = None if free is None else Availability.from_answers(free)
    person = Person(name, id=who, **contact)
    return Proctor(person, who.upper(), ProctorClass(kind), availability=availability, **facts)


def post(name, start, minutes=180, building="Gym", room=None, **facts):
    return Post(start, minutes, building, name if room is None else room, id=name, **facts)


def term(proctors, posts, shifts="", **settings):
    """Shifts are written "Ann:a Bob:b!", where ! locks one."""
    pairs = (pair.split(":") for pair in shifts.split())
    held = frozenset(Shift(who, where.rstrip("!"), where.endswith("!")) for who, where in pairs)
    return Term("April", tuple(proctors), tuple(posts), held, Settings(**settings), id="t")


def held(staffed):
    return sorted(f"{s.proctor_id}:{s.post_id}{'!' * s.locked}" for s in staffed.shifts)


def random_term(seed, people=12, days=3, posts=20, most_seats=3):
    """Every awkward feature at once: overlaps, late nights, carpools, refusals and limits."""
    random = Random(seed)
    hours = (8, 9, 11, 14, 17, 19, 22)
    made = [
        post(
            f"r{number}",
            at(random.randrange(days), random.choice(hours)),
            random.choice((60, 120, 180, 180, 300, 600)),
            random.choice(("Gym", "Hall")),
            seats=random.randint(1, most_seats),
            role=random.choice([Role.REGULAR] * 5 + [Role.HEAD, Role.SAE]),
            min_class=random.choice([None] * 4 + [ProctorClass.EXPERIENCED]),
        )
        for number in range(posts)
    ]
    starts = sorted({each.start for each in made})
    staff = [
        proctor(
            f"P{number}",
            random.choice(list(ProctorClass)),
            {start: random.random() < 0.8 for start in starts},
            carpool=random.choice(["", "", "", "one", "two"]),
            refused=random.choice([(), (), (), ("Gym",), ("Hall/r1",)]),
            head=random.random() < 0.5,
            sae=random.random() < 0.5,
            max_shifts=random.choice([None, None, None, 1, 3]),
        )
        for number in range(people)
    ]
    return term(staff, made, preset=random.choice(list(Preset)))


def with_every_rule(plain, seed):
    """Hours, rest, travel, pairs apart, kept seats and trips, each tight enough to matter."""
    random, ids = Random(seed), [each.id for each in plain.proctors]
    people = (
        replace(
            each,
            max_hours_week=random.choice([None, None, 4, 7.5, 12]),
            apart=tuple({random.choice(ids)} - {each.id}) * (random.random() < 0.4),
            tags=tuple(tag for tag in ("scribe", "first aid") if random.random() < 0.4),
        )
        for each in plain.proctors
    )
    needs = [(), (), ("scribe",), ("veteran",), ("scribe", "first aid")]
    posts = (
        replace(each, site=each.building, needs=random.choice(needs)[: each.seats])
        for each in plain.posts
    )
    ruled = replace(plain, proctors=tuple(people), posts=tuple(posts))
    weights = replace(plain.settings.weights, trip=3)
    return with_settings(ruled, rest_hours=11, travel_minutes=90, weights=weights)


def with_settings(old, **changes):
    return old.with_settings(replace(old.settings, **changes))


def pdf_pages(data):
    return [" ".join(page.extract_text().split()) for page in PdfReader(io.BytesIO(data)).pages]


def pdf_text(data):
    return " ".join(pdf_pages(data))


def answers_at(proctor, periods):
    """A letter for each period: "x" for yes, "?" for only if needed, and "-" for no."""

    def letter(period):
        if proctor.if_needed.contains(period):
            return "?"
        return "x" if proctor.availability.free_at(period) else "-"

    return "".join(map(letter, periods))
