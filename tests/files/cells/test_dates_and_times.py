"""Dates, times and lengths, written in every usual way, must read back as they were."""

from datetime import date, timedelta

import pytest
from hypothesis import given
from hypothesis import strategies as st

from proctor_local.files.cells.calendar_reader import choose_calendar
from proctor_local.files.cells.dates import find_date
from proctor_local.files.cells.times import read_length, read_span
from proctor_local.files.report import AnswerNeeded, Choices, ReadingReport, ValueFault

FRENCH = "janvier février mars avril mai juin juillet août septembre octobre novembre décembre"
GERMAN = "Januar Februar März April Mai Juni Juli August September Oktober November Dezember"
SPANISH = "enero febrero marzo abril mayo junio julio agosto septiembre octubre noviembre diciembre"
DATE_FORMS = [
    date.isoformat,
    lambda d: f"{d:%d/%m/%Y}",
    lambda d: f"{d.month}/{d.day}/{d.year}",
    lambda d: f"{d:%d.%m.%y}",
    lambda d: f"{d:%Y/%m/%d}",
    lambda d: f"{d:%d-%b-%Y}",
    lambda d: f"{d:%A, %B} {d.day}, {d.year}",
    lambda d: f"{d:%a} {d.day}th {d:%b %Y}",
    lambda d: f"{d.day} {FRENCH.split()[d.month - 1]} {d.year}",
    lambda d: f"{d.day}. {GERMAN.split()[d.month - 1]} {d.year}",
    lambda d: f"{d.day} de {SPANISH.split()[d.month - 1]} de {d.year}",
]
TIME_FORMS = [
    lambda h, m: f"{h:02}:{m:02}",
    lambda h, m: f"{h:02}:{m:02}:00",
    lambda h, m: f"{h}.{m:02}",
    lambda h, m: f"{h}h{m:02}",
    lambda h, m: f"{h}:{m:02} Uhr",
    lambda h, m: f"{h % 12 or 12}:{m:02} {'PM' if h > 11 else 'AM'}",
    lambda h, m: f"{h % 12 or 12}.{m:02}{'p.m.' if h > 11 else 'a.m.'}",
]
LENGTH_FORMS = [
    str,
    lambda n: f"{n} min",
    lambda n: f"{n / 60:g} Hours",
    lambda n: f"{n / 60:g} h".replace(".", ","),
    lambda n: f"{n // 60:02}h{n % 60:02}",
    lambda n: f"{n // 60}:{n % 60:02}",
    lambda n: f"{n // 60} hours {n % 60} minutes",
]
clock_times = st.tuples(st.integers(7, 18), st.sampled_from([0, 5, 15, 30, 45]))


def read_column(cells):
    written = list(map(find_date, cells))
    calendar = choose_calendar(written, (), None, ReadingReport(Choices()))
    return list(map(calendar.read, written))


@given(
    st.dates(date(2020, 1, 1), date(2040, 1, 1)), st.integers(4, 20), st.sampled_from(DATE_FORMS)
)
def test_a_terms_column_of_dates_reads_back(first, length, form):
    days = [first + timedelta(days=number) for number in range(length)]
    assert read_column(map(form, days)) == days


def test_a_date_that_could_be_either_is_asked_about():
    with pytest.raises(AnswerNeeded):
        read_column(["04/05/2027"])


@pytest.mark.parametrize("cell", ["14 April 2027 PM", "April 14, 2027 am", "14/04/2027 PM"])
def test_a_year_before_am_or_pm_is_a_year(cell):
    assert find_date(cell).read("dmy", 1999) == date(2027, 4, 14)


def test_a_weekday_decides_the_order():
    assert read_column(["Monday 04/05/2027"]) == [date(2027, 4, 5)]


@given(clock_times, st.sampled_from(TIME_FORMS))
def test_a_time_reads_back(time, form):
    assert read_span(form(*time)).start == time[0] * 60 + time[1]


@given(
    clock_times,
    st.integers(1, 4),
    st.sampled_from(TIME_FORMS),
    st.sampled_from(["-", " – ", " to "]),
)
def test_a_range_reads_back(time, hours, form, dash):
    span = read_span(form(*time) + dash + form(time[0] + hours, time[1]))
    assert (span.start, span.end - span.start) == (time[0] * 60 + time[1], hours * 60)


@given(st.integers(2, 32), st.sampled_from(LENGTH_FORMS))
def test_a_length_reads_back(quarters, form):
    assert read_length(form(15 * quarters)) == 15 * quarters


@given(st.text("0123456789:.,h -apm/²٣", max_size=12))
def test_anything_else_is_refused_or_within_reason(text):
    find_date(text)
    for read, most in ((lambda t: read_span(t).start, 24 * 60), (read_length, 31 * 24 * 60)):
        try:
            value = read(text)
        except ValueFault:
            continue
        assert 0 <= value <= most
