"""Every route, with every field missing, oversized or malformed, and with markup in every name."""

import re
from dataclasses import replace
from pathlib import Path
from random import Random

import pytest

from proctor_local import web
from proctor_local.domain.availability import Window
from proctor_local.domain.extras import OtherWork, StatedSum
from proctor_local.domain.posts import Exam, PostRule, Role
from proctor_local.domain.settings import Office, Weights
from proctor_local.domain.work.register import payee_of
from proctor_local.resources import TEMPLATES
from proctor_local.web.weights import weight_values
from tests.builders import RATES, at, post, proctor, term
from tests.web.conftest import HTMX

MARKUP = "\"'><script>alert(1)</script>"
BAD_VALUES = [
    "",
    " ",
    "-1",
    "0",
    "1e999",
    "nan",
    "9" * 5000,
    "²",
    "9999-12-31",
    "25:61",
    "\x00",
    MARKUP,
]
DAY = str(at(0, 0).date())
GOOD = {
    "name": "New",
    "day": DAY,
    "starts": DAY,
    "start": "09:00",
    "end": "12:00",
    "minutes": "60",
    "building": MARKUP,
    "room": "a",
    "role": "head",
    "seats": "2",
    "proctor_class": "rookie",
    "proctor": "Bob",
    "post": "a",
    "holder": "Ann",
    "at": at(0, 9).isoformat(),
    "who": "Ann",
    "kind": "regular",
    "hourly": "1",
    "preset": "classic",
    "method": "heuristic-1",
    "seed": "0",
    "seconds": "1",
    "what": "column",
    "column": "1",
    "row": "2",
    "header_row": "1",
    "week": DAY,
    "pasted": "Name\nDi",
    "yes": at(0, 9).isoformat(),
    "paper": "a4",
    "percent": "5",
    "after": "18:00",
    "whom": "everyone",
    "payee": "Ann",
    "amount": "5",
    "reason": MARKUP,
    "paid_on": DAY,
    "dates": "iso",
    **weight_values(Weights()),
}
# A field's name, where the source reads the field or a template writes it.
_FIELD_NAME = re.compile(
    r"""
    (?: form\.\w+\(  | form\[ | form,\s  # form.text("name"), form["name"], ui.field(form, "name")
      | args\.get\w*\( | values\.get\(    # request.args.get("name")
      | name=                            # <input name="name">
    )"([a-z_]+)"
    """,
    re.VERBOSE,
)
# A value for each variable part of a route, other than <key>.
ROUTE_VALUES = {
    "term_id": "t",
    "post_id": "a",
    "proctor_id": "Ann",
    "person_id": "Ann",
    "rule_id": "r",
    "work_id": "w",
    "sum_id": "s",
    "day": DAY,
    "first": DAY,
    "starts": "2087-01-01",
    "name": "x",
    "filename": "base.css",
}


def field_names():
    """The name of every field that the web package reads or that a template writes."""
    names = set(GOOD)
    for path in [*TEMPLATES.rglob("*.html"), *Path(web.__file__).parent.rglob("*.py")]:
        names.update(_FIELD_NAME.findall(path.read_text("utf-8")))
    return sorted(names)


FIELDS = field_names()


@pytest.fixture
def office(visit):
    """A term with markup in every text that the office can type."""
    people = [
        proctor(f"{n} {MARKUP}", carpool=MARKUP, phone=MARKUP, address=MARKUP, refused=(MARKUP,))
        for n in ("Ann", "Bob")
    ]
    exams = (Exam(MARKUP, 60, 1), Exam("B", 60))
    posts = [
        post(name, at(0, hour), building=MARKUP, seats=2, exams=exams)
        for name, hour in (("a", 9), ("b", 14))
    ]
    start = term(people, posts, "Ann:a Bob:b", rates=RATES, office=Office(*[MARKUP] * 5))
    work = OtherWork(MARKUP, Window(at(0, 19), at(0, 20)), MARKUP, ("Ann",), id="w")
    stated = StatedSum(payee_of(people[0]), at(0, 0).date(), RATES[0].hourly, MARKUP, "s")
    start = replace(start, other_work=(work,), sums=(stated,))
    return visit(replace(start, name=MARKUP, post_rules=(PostRule(Role.HEAD, MARKUP, id="r"),)))


def addresses(office, method):
    """An address for each route that takes this method, naming things that exist in the term."""
    preview = office.upload("exams", f"Date,Time,Room\n{DAY},9-12,{MARKUP}\nsoon,{MARKUP},x")
    key_by_screen = {
        "reports": "payroll",
        "settings": "staffing",
        "importing": preview.split("/")[-1],
        "backups": office.store.backups.make("by hand").path.stem,
        "pay_rules": "evening",
    }
    for rule in office.app.url_map.iter_rules():
        if method in rule.methods:
            screen, _, _ = rule.endpoint.partition(".")
            yield fill_in(rule.rule, ROUTE_VALUES | {"key": key_by_screen.get(screen, "x")})


def fill_in(route, values):
    """The route with the first word of each <any(...)>, and with `values` for its other parts."""
    route = re.sub(r"<any\((\w+)[^>]*>", r"\1", route)
    return re.sub(r"<(?:\w+:)?(\w+)>", lambda part: values[part[1]], route)


def trials(random):
    """Sets of fields to send: none, good ones, each bad value everywhere, and random mixtures."""
    yield {}
    yield GOOD
    for value in BAD_VALUES:
        yield dict.fromkeys(FIELDS, value)
    for _ in range(12):
        yield GOOD | {name: random.choice(BAD_VALUES) for name in random.sample(FIELDS, 12)}


def check(answer, path):
    """The request caused no fault, and no markup that was typed in came back unescaped."""
    assert answer.status_code < 500, path
    if "html" in answer.mimetype:
        assert "<script>alert" not in answer.text, path


def test_a_get_never_fails_and_changes_nothing(office):
    paths = list(addresses(office, "GET"))
    random = Random(1)
    stored = office.store.path.read_bytes()
    for path in paths:
        for fields in trials(random):
            check(office.client.get(path, query_string=fields), path)
    assert len(paths) > 40
    assert office.store.path.read_bytes() == stored


def test_a_post_never_fails(office, caplog):
    paths = list(addresses(office, "POST"))
    random = Random(2)
    start = office.store.path.with_name("start")
    start.write_bytes(office.store.path.read_bytes())
    for path in paths:
        for number, fields in enumerate(trials(random)):
            headers = HTMX if number % 2 else {}
            answer = office.client.post(path, data=fields, headers=headers, follow_redirects=True)
            check(answer, path)
        office.store.restore(start, "The start")
    for job in list(office.state.jobs._jobs.values()):
        assert job.finished.wait(120)
    assert len(paths) > 40
    assert not [record for record in caplog.records if record.levelname == "ERROR"]


def test_a_request_too_large_is_refused_in_plain_words(office):
    answer = office.post("import/exams", pasted="x" * (22 << 20))
    assert answer.status_code == 413
    assert "too large" in answer.text
