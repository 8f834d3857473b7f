"""A file in any language or layout comes in right, after a few answers and with no retyping."""

import pytest

from tests.files.officer import NAMES, SITTINGS, answer_all, outcome, read
from tests.files.samples import xlsx

EXAMS = sorted(SITTINGS)
FREE = {"Ann": "x--x", "Roberto": "-xx-"}
SHIFTS = ["Ann:BIO 101", "Cyd:LAW 210", "Dee:MUS 400", "Roberto:BIO 101"]


def timetable(header, line, **spellings):
    """The term's exams, a `line` each. A spelling lists what is written for each exam in turn."""
    lines = [header]
    for index, (course, start, minutes, room) in enumerate(SITTINGS):
        end = f"{start.hour + minutes // 60}:{minutes % 60:02}"
        own = {name: texts.split("|")[index] for name, texts in spellings.items()}
        lines.append(line.format(c=course, s=start, m=minutes, r=room, e=end, **own))
    return "\n".join(lines)


def rows_of(text):
    return [line.split(",") for line in text.splitlines()]


TIMETABLES = {
    "an unknown month, and a word before every time": (
        timetable(
            "Kurssi;Päivä;Aika;Sali",
            "{c};{w} {s.day}. huhtikuuta 2087;klo {s:%H.%M}-{e};{r}",
            w="ma|ma|ti|ti|ti",
        ),
        {"month:huhtikuuta": "4", "word:time:klo": "ignore"},
    ),
    "an unknown month with no year, and lengths in unknown units": (
        timetable(
            "Ders;Tarih;Saat;Süre;Salon", "{c};{s.day} Nisan;{s:%H:%M};{m} dakika;{r}"
        ).replace("Ders", "Bahar 2087;;;;\nDers"),
        {"month:nisan": "4", "column:minutes": "D", "word:length:dakika": "minutes"},
    ),
    "the year first and the month in words": (
        timetable("Tárgy;Nap;Kezdés;Vége;Terem", "{c};2087. április {s.day}.;{s:%H:%M};{e};{r}"),
        {"month:aprilis": "4"},
    ),
    "sittings by name": (
        timetable(
            "Date,Session,Course,Minutes,Hall", "{s:%Y-%m-%d},{w},{c},{m},{r}", w="FN|AN|FN|FN|AN"
        ),
        {"value:time:FN": "9:00", "value:time:AN": "14:00"},
    ),
    "sittings by number": (
        timetable(
            "Date,Session,Course,Minutes,Hall", "{s:%Y-%m-%d},{w},{c},{m},{r}", w="1|2|1|1|2"
        ),
        {"value:time:Sitting 1": "9:00", "value:time:Sitting 2": "14:00"},
    ),
    "sittings under an unknown header": (
        timetable("Tanggal,Sesi,Kode,Menit,Ruang", "{s:%d-%m-%Y},{w},{c},{m},{r}", w="I|II|I|I|II"),
        {
            "column:start": "B",
            "column:minutes": "D",
            "value:time:I": "9:00",
            "value:time:II": "2 pm",
        },
    ),
    "sittings beside the date": (
        timetable("Course,Date,Minutes,Room", "{c},{s:%d %B %Y} ({w}),{m},{r}", w="FN|AN|FN|FN|AN"),
        {"value:time:FN": "9:00", "value:time:AN": "14:00"},
    ),
    "another script's AM and PM": (
        timetable(
            "科目,日期,时间,时长,教室",
            "{c},2087年4月{s.day}日,{w},{m},{r}",
            w="上午9:00|下午2:00|上午9:00|上午9:00|下午2:00",
        ),
        {"column:minutes": "D", "word:time:上午": "am", "word:time:下午": "pm"},
    ),
    "AM and PM in a column of their own": (
        timetable(
            "Course,Date,Start,Part,Minutes,Room", "{c},{s:%Y-%m-%d},{s:%I:%M},{s:%p},{m},{r}"
        ),
        {},
    ),
    "unknown words for AM and PM in a column": (
        timetable(
            "Course,Date,Start,Osa,Minutes,Room",
            "{c},{s:%Y-%m-%d},{s:%I:%M},{w},{m},{r}",
            w="ap|ip|ap|ap|ip",
        ),
        {"column:half": "D", "value:day-part:ap": "morning", "value:day-part:ip": "afternoon"},
    ),
    "weekdays and no dates": (
        timetable("Day,Time,Length,Module,Room", "{s:%a},{s:%H:%M},{m},{c},{r}"),
        {"value:date:Mon": "2087-04-14", "value:date:Tue": "15 April 2087"},
    ),
    "a group number that could be a length": (
        timetable(
            "Vak,Groep,Datum,Begin,Zaal,Duur",
            "{c},{w},{s:%Y-%m-%d},{s:%H:%M},{r},{m}",
            w="01|02|01|03|02",
        ),
        {"column:minutes": "F"},
    ),
    "buildings and rooms under unknown headers": (
        timetable(
            "Kurssi,Päivä,Aika,Talo,Huone",
            "{c},{s:%Y-%m-%d},{s:%H:%M}-{e},{b},{n}",
            b="Oak|Oak|Elm|Oak|Elm",
            n="12|12|3|12|3",
        ),
        {"column:room": "E", "column:building": "D"},
    ),
    "a room spelled with and without a hyphen": (
        timetable(
            "Course,Date,Time,Room",
            "{c},{s:%Y-%m-%d},{s:%H:%M}-{e},{w}",
            w="Oak 12|Oak-12|Elm 3|Oak 12|Elm 3",
        ),
        {},
    ),
    "dates as headings, with an unknown weekday": (
        "Kurssi,Aika,Sali\nMaanantai 14.4.2087,,\nBIO 101,9:00-12:00,Oak 12\nLAW 210,14:00-16:00,Oak 12\nTiistai 15.4.2087,,\n"
        "ART 305,9:00-11:00,Elm 3\nGEO 120,9:00-11:00,Oak 12\nMUS 400,14:00-15:30,Elm 3",
        {},
    ),
    "a list whose rooms look like course codes": (
        timetable("Päivä,Aika,Kurssi,Sali", "{s:%Y-%m-%d},{s:%H:%M}-{e},{c},{r}"),
        {},
    ),
    "a grid with a column of row numbers and one of capacities": (
        "No,Room,Capacity,14 April 2087,,15 April 2087,\n,,,9:00-12:00,14:00-16:00,9:00-11:00,14:00-15:30\n"
        "1,Oak 12,80,BIO 101,LAW 210,GEO 120,\n2,Elm 3,40,,,ART 305,MUS 400",
        {},
    ),
    "a wall chart of dates by sittings": (
        'Day,Date,Morning,Afternoon\nMon,14 April 2087,BIO 101 (Oak 12),LAW 210 (Oak 12)\nTue,15 April 2087,"ART 305 (Elm 3)\nGEO 120 (Oak 12)",MUS 400 (Elm 3)',
        {
            "room-in-cell": "last",
            "value:time:Morning": "9:00-12:00",
            "value:time:Afternoon": "14:00-16:00",
        },
    ),
    "a wall chart of sittings by dates": (
        'Aika,14.4.2087,15.4.2087\n9:00-12:00,"BIO 101\nOak 12","ART 305\nElm 3\nGEO 120\nOak 12"\n14:00-16:00,LAW 210 Oak 12,MUS 400 Elm 3',
        {"room-in-cell": "last"},
    ),
    "dates by rooms, with the times in the cells": (
        "Room,14 April 2087,15 April 2087\nOak 12,BIO 101 9:00-12:00; LAW 210 14:00-16:00,GEO 120 (9:00-11:00)\nElm 3,,9:00-11:00 ART 305; 14:00-15:30 MUS 400",
        {},
    ),
    "dates and times as headings": (
        "Course,Room,Students\n14 April 2087,,\n9:00-12:00,,\nBIO 101,Oak 12,5\n14:00-16:00,,\nLAW 210,Oak 12,5\nTotal for Monday,,10\n"
        "15 April 2087,,\n9:00-11:00,,\nART 305,Elm 3,5\nGEO 120,Oak 12,5\n14:00-15:30,,\nMUS 400,Elm 3,5",
        {},
    ),
    "the day, month and year in three columns": (
        timetable("Course,Day,Month,Year,Time,Room", "{c},{s:%d,%m,%Y,%H:%M}-{e},{r}"),
        {},
    ),
    "an abbreviation between the times": (
        timetable("Kode;Tanggal;Waktu;Ruang", "{c};{s:%d %B %Y};{s:%H.%M} s.d. {e};{r}"),
        {"word:time:s.d": "ignore"},
    ),
    "merged subtotals in an unknown language": (
        xlsx(
            rows_of(
                timetable(
                    "PÄIVÄ,KURSSI,ALKAA,LOPPUU,SALI,MÄÄRÄ",
                    "{s:%Y-%m-%d},{c},{s:%H:%M},{e},{r},{n}\nYHTEENSÄ,,,,,{n}",
                    n="31|38|47|52|66",
                )
            ),
            merged=[f"A{row}:E{row}" for row in range(3, 12, 2)],
        ),
        {},
    ),
    "a second sheet that shows the same as a grid": (
        xlsx(
            rows_of(timetable("Course,Date,Time,Room", "{c},{s:%Y-%m-%d},{s:%H:%M}-{e},{r}")),
            rows_of("Room,14 April 2087,\n,9:00-12:00,14:00-16:00\nOak 12 Lab,BIO 101,LAW 210"),
        ),
        {"sheet": "Sheet1"},
    ),
}
AVAILABILITY = {
    "unknown marks": (
        "Nimi,14.4.2087 9:00,14.4.2087 14:00,15.4.2087 9:00,15.4.2087 14:00\nAnn Lee,kyllä,ei,ei,kyllä\nRoberto Rossi,ei,kyllä,kyllä,ei",
        {"value:answer:kyllä": "yes", "value:answer:ei": "no"},
    ),
    "unknown signs": (
        "Name,14 Apr AM,14 Apr PM,15 Apr AM,15 Apr PM\nAnn Lee,○,×,×,○\nRoberto Rossi,-,○,○,×",
        {"value:answer:○": "yes", "value:answer:×": "no"},
    ),
    "sittings by number in the cells": (
        "Name,14 Apr,15 Apr\nAnn Lee,1,2\nRoberto Rossi,2,1",
        {"value:answer:Sitting 1": "morning", "value:answer:Sitting 2": "afternoon"},
    ),
    "a yes with more words": (
        'Name,14 Apr AM,14 Apr PM,15 Apr AM,15 Apr PM\nAnn Lee,Yes: ideal,No,"No, sorry",Yes\nRoberto Rossi,No,Yes: ideal,Yes,No',
        {"value:answer:Yes: ideal": "yes", "value:answer:No, sorry": "no"},
    ),
    "sitting codes in the header": (
        "Name,14 Apr FN,14 Apr AN,15 Apr FN,15 Apr AN\nAnn Lee,x,,,x\nRoberto Rossi,,x,x,",
        {"value:heading:FN": "morning", "value:heading:AN": "afternoon"},
    ),
    "a header of two rows, all in unknown words": (
        "Saatavuus,,,,\n,14. huhtikuuta,,15. huhtikuuta,\nNimi,aamu,ilta,aamu,ilta\nAnn Lee,x,,,x\nRoberto Rossi,,x,x,",
        {
            "month:huhtikuuta": "4",
            "marks": "free",
            "value:heading:aamu": "morning",
            "value:heading:ilta": "afternoon",
        },
    ),
    "unknown weekdays in the header": (
        "Nimi,Ma aamu,Ma ilta,Ti aamu,Ti ilta\nAnn Lee,x,,,x\nRoberto Rossi,,x,x,",
        {
            "value:heading:Ma": "Monday",
            "value:heading:Ti": "Tuesday",
            "value:heading:aamu": "09:00",
            "value:heading:ilta": "14:00",
        },
    ),
    "a list of sitting codes": (
        "Name,Day,Sittings\nAnn Lee,Monday,S1\nAnn Lee,Tuesday,S2\nRoberto Rossi,Monday,S2\nRoberto Rossi,Tuesday,S1",
        {"holds:C": "times", "value:answer:S1": "09:00", "value:answer:S2": "14:00"},
    ),
    "a list of unknown weekdays and parts of the day": (
        "Kuka,Päivä,Milloin\nAnn Lee,maanantai,aamu\nAnn Lee,tiistai,ilta\nRoberto Rossi,maanantai,ilta\nRoberto Rossi,tiistai,aamu",
        {
            "column:date": "B",
            "holds:C": "times",
            "marks": "free",
            "value:day:maanantai": "Monday",
            "value:day:tiistai": "Tuesday",
            "value:answer:aamu": "morning",
            "value:answer:ilta": "afternoon",
        },
    ),
    "a form whose boxes have unknown words after the date": (
        'Name,Availability\nAnn Lee,"14.4.2087 aamu, 15.4.2087 ilta"\nRoberto Rossi,"14.4.2087 ilta, 15.4.2087 aamu"',
        {"value:answer:aamu": "morning", "value:answer:ilta": "afternoon"},
    ),
    "people across, and unknown sittings down the side": (
        "Päivä,Vuoro,Ann Lee,Roberto Rossi\n14.4.2087,aamu,x,\n,ilta,,x\n15.4.2087,aamu,,x\n,ilta,x,",
        {"holds:B": "times", "value:answer:aamu": "morning", "value:answer:ilta": "afternoon"},
    ),
    "a list of absences in an unknown language": (
        "Nimi,Pvm,Alkaa,Loppuu\nAnn Lee,14.4.2087,13:00,18:00\nAnn Lee,15.4.2087,8:00,12:00\nRoberto Rossi,14.4.2087,8:00,12:00\nRoberto Rossi,15.4.2087,13:00,18:00",
        {"marks": "not-free"},
    ),
    "a nickname": (
        "Name,14 Apr AM,14 Apr PM,15 Apr AM,15 Apr PM\nAnn Lee,x,,,x\nBob Rossi,,x,x,",
        {"person:Bob Rossi": "ROBERTO"},
    ),
    "times with only a space between them": (
        "Name,14 Apr,15 Apr\nAnn Lee,8:00 13:00,13:30 18:00\nRoberto Rossi,13:00 17:00,8:30 12:00",
        {"word:answer:9:00 13:00": "range"},
    ),
    "a weekday after another day's date": (
        'Name,Availability\nAnn Lee,"14 April morning, Tuesday afternoon"\nRoberto Rossi,"14 April afternoon, 15 April morning"',
        {
            "value:answer:14 April morning, Tuesday afternoon": "14 April morning, 15 April afternoon"
        },
    ),
}
ROSTERS = {
    "AM and PM in one room": (
        "Date,Session,Venue,Senior,Invigilators\n2087-04-14,AM,Oak 12,Ann Lee,Roberto Rossi\n,PM,Oak 12,,Cyd Moss\n2087-04-15,PM,Elm 3,,Dee Varga",
        {"holds:D": "people"},
    ),
    "a convenor who doesn't proctor": (
        "Date,Time,Room,Invigilators,Convenor\n14 Apr,9:00,Oak 12,Ann Lee + Roberto Rossi,Dee Varga\n14 Apr,14:00,Oak 12,Cyd Moss,Ann Lee\n15 Apr,14:00,Elm 3,Dee Varga,Ann Lee",
        {"holds:E": "none"},
    ),
    "unknown headers, sittings and word for and": (
        "Päivä,Vuoro,Sali,Valvojat\n14.4.2087,aamu,Oak 12,Ann Lee ja Roberto Rossi\n14.4.2087,ilta,Oak 12,Cyd Moss\n15.4.2087,ilta,Elm 3,Dee Varga",
        {"column:start": "B", "value:time:aamu": "09:00", "value:time:ilta": "14:00"},
    ),
    "a name on each line, and a lecturer who doesn't proctor": (
        "Date,Time,Room,Lecturer,Invigilator\n14 Apr,9:00,Oak 12,Dee Varga,Ann Lee\n,,,,Roberto Rossi\n,14:00,Oak 12,Ann Lee,Cyd Moss\n15 Apr,14:00,Elm 3,Ann Lee,Dee Varga",
        {},
    ),
    "people by sittings, with unknown signs": (
        "Name,14 Apr 9:00,14 Apr 14:00,15 Apr 14:00\nAnn Lee,●,,\nRoberto Rossi,●,,\nCyd Moss,,●,\nDee Varga,,,●",
        {"value:sign:●": "yes"},
    ),
    "rooms by sittings": (
        "Sali,14.4.2087,,15.4.2087,\n,9:00,14:00,9:00,14:00\nOak 12,Ann Lee / Roberto Rossi,Cyd Moss,,\nElm 3,,,,Dee Varga",
        {},
    ),
    "sittings by rooms": (
        "Date,Time,Oak 12,Elm 3\n14 Apr,9:00,Ann Lee / Roberto Rossi,\n14 Apr,14:00,Cyd Moss,\n15 Apr,14:00,,Dee Varga",
        {},
    ),
    "sittings by people": (
        "Date,Time,Ann Lee,Roberto Rossi,Cyd Moss,Dee Varga\n14 Apr,9:00,Oak 12,Oak 12,,\n14 Apr,14:00,,,Oak 12,\n15 Apr,14:00,,,,Elm 3",
        {},
    ),
    "times at which no exam starts, and the office's own name for a room": (
        "Date,Time,Room,Staff\n14 Apr,8:45,Big hall,Ann Lee\n14 Apr,8:45,Big hall,Bob Rossi\n14 Apr,13:45,Big hall,Cyd Moss\n15 Apr,13:45,Elm 3,Dee Varga",
        {
            "person:Bob Rossi": "ROBERTO",
            "start:08:45": "09:00",
            "start:13:45": "14:00",
            "room:Big hall": "Oak 12",
        },
    ),
    "no times, in a room that is used twice": (
        "Date,Room,Staff\n14 Apr,Oak 12,Ann Lee & Roberto Rossi\n14 Apr,Oak 12,Cyd Moss",
        {
            "date-sitting:2 2087-04-14 09:00": "2087-04-14 09:00",
            "date-sitting:3 2087-04-14 09:00": "2087-04-14 14:00",
        },
    ),
}
STAFF = {
    "first names and surnames under unknown headers": (
        "Etunimi,Sukunimi,Yksikkö,Puhelin\nAnn,Lee,Fine Art,555 01\nRoberto,Rossi,Marine Biology,555 02\nCyd,Moss,Fine Art,555 03\nDee,Varga,Fine Art,555 04",
        {"column:name": "A", "holds:B": "surname"},
    ),
    "two columns that could be the names": (
        "Esimies,Nimi\nEd Fox,Ann Lee\nGil Ho,Roberto Rossi\nIda Jay,Cyd Moss\nKit Lam,Dee Varga",
        {"column:name": "B"},
    ),
    "names that their addresses bear out": (
        "Nimi,Tehtävä,Posti\nAnn Lee,Head of Art,lee@x.org\nRoberto Rossi,Lab manager,rossi@x.org\nCyd Moss,Senior tutor,moss@x.org\nDee Varga,Night porter,dee@x.org",
        {"column:name": "A"},
    ),
    "headings in the column of names": (
        "Name,Phone,Unit\nFINE ART,,\nAnn Lee,555 01,A\nRoberto Rossi,555 02,A\nLAW SCHOOL,,\nCyd Moss,555 03,A\nDee Varga,555 04,A",
        {"lone-names": "headings"},
    ),
    "an unknown yes and no for who takes part": (
        "Nimi,Valvoo\nAnn Lee,kyllä\nEd Fox,ei\nRoberto Rossi,kyllä\nCyd Moss,kyllä\nDee Varga,kyllä",
        {"holds:B": "takes_part", "value:takes-part:kyllä": "yes", "value:takes-part:ei": "no"},
    ),
}


@pytest.mark.parametrize(
    ("kind", "name"),
    [
        (kind, name)
        for kind, files in (
            ("exams", TIMETABLES),
            ("availability", AVAILABILITY),
            ("schedule", ROSTERS),
            ("proctors", STAFF),
        )
        for name in files
    ],
)
def test_a_few_answers_give_the_right_reading(kind, name):
    data, answers = (TIMETABLES | AVAILABILITY | ROSTERS | STAFF)[name]
    expected = {"exams": EXAMS, "availability": FREE, "schedule": SHIFTS, "proctors": list(NAMES)}[
        kind
    ]
    if name.startswith("a wall chart"):
        expected = [(c, s, 180 if s.hour == 9 else 120, place) for c, s, _, place in EXAMS]
    if name.startswith("no times"):
        expected = [shift for shift in SHIFTS if "Dee" not in shift]
    assert outcome(kind, answer_all(kind, data, answers)) == expected


def test_a_grid_with_named_sittings():
    text = "Room,14 April 2087,,15 April 2087,\n,FN,AN,FN,AN\nOak 12,BIO 101,,,LAW 210"
    found = answer_all("exams", text, {"value:time:FN": "9-12", "value:time:AN": "14:00-16:00"})
    assert [(p.start.day, p.start.hour, p.minutes) for p in found.records] == [
        (14, 9, 180),
        (15, 14, 120),
    ]


@pytest.mark.parametrize("second_day", ["33:00,38:00", "1900-01-01 09:00,1900-01-01 14:00"])
def test_a_grid_whose_times_run_on_past_a_day(second_day):
    text = (
        f"Room,14 April 2087,,15 April 2087,\n,09:00,14:00,{second_day}\nOak 12,BIO 101,,,LAW 210"
    )
    found = answer_all("exams", text, {"minutes": "100 minutes"})
    assert [(p.start.day, p.start.hour, p.minutes) for p in found.records] == [
        (14, 9, 100),
        (15, 14, 100),
    ]


@pytest.mark.parametrize(
    "text",
    [
        "Name,Date\nAnn Lee,14 April 2087",
        'Timestamp,Name,Dates,Reason\n2087-03-01 10:00:01,Ann Lee,"14 April 2087, 15 April 2087",Away',
    ],
)
def test_a_list_of_dates_is_not_taken_as_free_unasked(text):
    assert [question.key for question in read("availability", text).report.unanswered] == ["marks"]


@pytest.mark.parametrize(
    ("dates", "cause"),
    [
        (
            ("15 April 2086", "16 April 2086"),
            "its dates (Monday 15 April 2086 to Tuesday 16 April 2086) are not those",
        ),
        (("Sun 14 April", "Mon 15 April"), "the weekdays of another year"),
    ],
)
def test_a_roster_from_another_year_is_refused_for_that(dates, cause):
    text = "Date,Time,Room,Staff\n" + "".join(f"{day},9:00,Oak 12,Ann Lee\n" for day in dates)
    assert cause in read("schedule", text).error


@pytest.mark.parametrize(
    ("text", "answers"),
    [
        ("Name,From,To,Reason\nAnn Lee,12/04/2087,14/04/2087,Trip", {}),
        (
            "Nimi,Alkaa,Loppuu\nAnn Lee,12.4.2087,14.4.2087",
            {"column:date": "B", "holds:C": "last_date"},
        ),
        ("Name,Date\nAnn Lee,12-14 April", {"word:day:14-15 April": "each-day"}),
        ("Name,Date\nAnn Lee,30 March to 14 April 2087", {"word:day:14-15 April": "each-day"}),
    ],
)
def test_a_run_of_days_away(text, answers):
    found = answer_all("availability", text, answers | {"marks": "not-free"})
    assert outcome("availability", found) == {"Ann": "--xx"}


def test_one_answer_mends_every_like_cell_and_none_is_asked_about_a_row_that_is_left_out():
    rows = [f"X {n},2087-04-14,{8 + n % 9}.{n % 4 * 15:02} WITA,60,R{n}" for n in range(700)]
    text = "\n".join(["Course,Date,Time,Minutes,Room", *rows, "Y 1,2087-04-14,whenever,60,Online"])
    assert len(answer_all("exams", text, {"word:time:WITA": "ignore"}).records) == 700


def test_a_value_can_be_left_out_and_a_typed_answer_must_be_readable():
    text = "Course,Date,Time,Room\nX 1,2087-04-14,9-12,Gym\nX 2,2087-04-14,FN,Gym\nX 3,2087-04-15,FN,Gym"
    assert len(read("exams", text, {"value:time:FN": "skip"}).accepted()) == 1
    (question,) = read("exams", text, {"value:time:FN": "soon"}).report.unanswered
    assert question.refused == "soon"


def test_many_cells_of_several_rooms_share_one_question():
    rows = [f'X {n},2087-04-14,9-12,"Oak {n}0, Oak {n}1"' for n in range(1, 50)]
    text = "\n".join(["Course,Date,Time,Room", *rows])
    found = read("exams", text)
    assert (len(found.accepted()), list(found.report.questions)) == (98, ["rooms-like:several,"])
    assert len(read("exams", text, {"rooms-like:several,": "one"}).accepted()) == 49
    assert len(read("exams", text, {"rooms:Oak 10, Oak 11": "one"}).accepted()) == 97


def test_a_remark_in_an_unknown_language_may_cancel_an_exam():
    text = timetable(
        "Kurssi,Päivä,Aika,Sali,Huom", "{c},{s:%Y-%m-%d},{s:%H:%M}-{e},{r},{w}", w="PERUTTU||||"
    )
    assert "cancelled:peruttu" in read("exams", text).report.questions
    assert outcome("exams", read("exams", text, {"cancelled:peruttu": "yes"})) == sorted(
        SITTINGS[1:]
    )


def test_a_name_that_matches_nobody_gets_everyone_with_the_likeliest_first():
    text = "Name,14 Apr\nAnn Lee,x\nCid Mosz,x"
    question = read("availability", text).report.questions["person:Cid Mosz"]
    assert (list(question.options)[:2], len(question.options)) == (["none", "CYD"], 5)
    assert "Cyd" in outcome("availability", read("availability", text, {question.key: "CYD"}))


def test_the_answer_about_one_room_is_not_used_for_a_name_that_starts_alike():
    text = "Date,Time,Room,Staff\n15 Apr,9:00,Hall 201,Ann Lee\n15 Apr,9:00,Hall,Cyd Moss"
    found = answer_all("schedule", text, {"room:Hall 201": "Oak 12", "room:Hall": "Elm 3"})
    assert outcome("schedule", found) == ["Ann:GEO 120", "Cyd:ART 305"]


def test_rooms_in_several_columns_are_all_staffed():
    text = "Course,Date,Time,Room 1,Room 2\nX 1,2087-04-14,9-12,Oak 12,Elm 3\nX 2,2087-04-15,9-12,Oak 12,"
    assert [post.place for post in read("exams", text).accepted()] == ["Oak 12", "Elm 3", "Oak 12"]


@pytest.mark.parametrize("joiner", ["e", "och", "oraz", "と"])
def test_two_rooms_that_also_stand_alone_are_split_at_any_word(joiner):
    rooms = f"Anf. 1|Sala 1.02|Anf. 1 {joiner} Sala 1.02|Elm|Elm"
    text = timetable("Course,Date,Time,Room", "{c},{s:%Y-%m-%d},{s:%H:%M}-{e},{w}", w=rooms)
    posts = read("exams", text).accepted()
    assert sorted(p.place for p in posts if "ART 305" in p.courses) == ["Anf. 1", "Sala 1.02"]


def test_any_line_of_a_wall_charts_cell_can_be_the_room_or_the_students():
    cell = "{} Işık, Dalga\nDerslik: {}\n{} öğrenci".format
    rows = [
        ["Gün", "09:00-10:30", "14:00-15:30"],
        ["14.04.2087", cell("FIZ101", "Z-12", 70), cell("MAT102", "Amfi 1", 20)],
        ["15.04.2087", cell("FIZ103", "D-204", 8), ""],
    ]
    found = answer_all("exams", xlsx(rows), {"room-in-cell": "Z-12", "students-in-cell": "2"})
    rooms = sorted((post.place, post.students) for post in found.records)
    assert rooms == [("Amfi 1", 20), ("D-204", 8), ("Z-12", 70)]


def test_row_numbers_and_a_signature_are_nobody_and_a_sparse_column_of_names_is_asked_about():
    text = """No,Date,Time,Room,Proctor,II
1,2087-04-14,9:00,Oak 12,Ann Lee,Roberto Rossi
2,2087-04-14,14:00,Oak 12,Cyd Moss,-
3,2087-04-15,14:00,Elm 3,Dee Varga,-
,,,,,
,,,,Signed: the Dean,
"""
    assert outcome("schedule", answer_all("schedule", text, {"holds:F": "people"})) == SHIFTS


def test_a_prefix_in_its_own_column_goes_before_the_surname():
    text = "Achternaam,Tussenvoegsel,Roepnaam\nBerg,van der,Daan\nSmit,,Femke\n"
    for surname in ("name", "surname"):
        found = read(
            "proctors", text, header_row=1, columns={0: surname, 1: "prefix", 2: "first_name"}
        )
        assert outcome("proctors", found) == ["Daan van der Berg", "Femke Smit"]


def test_an_unknown_unit_and_each_unknown_need_are_asked_about_once():
    text = "Course,Extra time,Ανάγκες\nBIO 101,30 λεπτά,Γραφέας\nBIO 101,20 λεπτά,Μόνος\nLAW 210,20 λεπτά,Γραφέας\n"
    asked = read("arrangements", text, columns={2: "support"}).report.unanswered
    answers = dict(zip([q.key for q in asked], ["scribe", "minutes", "own-room"], strict=True))
    posts = read("arrangements", text, answers, columns={2: "support"}).accepted()
    found = sorted((post.minutes, post.exams[0].needs) for post in posts)
    assert found == [(140, ("scribe",)), (200, ()), (210, ("scribe",))]


ROOMS_ACROSS = "Дата,Час,{},{}\n14.04.2087,9:00-11:00,Фізика (52 студ.),Хімія (30 студ.)\n15.04.2087,9:00-11:00,Право (8 студ.),Логіка (9 студ.)\n"


def test_rooms_across_the_top_are_asked_about_or_can_be_chosen():
    counts = {"word:students:студ": "yes"}
    asked = answer_all(
        "exams", ROOMS_ACROSS.format("А 101", "А 215"), counts | {"room-columns": "yes"}
    )
    chosen = read(
        "exams",
        ROOMS_ACROSS.format("Зала", "Клас"),
        counts | {"room-columns": "yes"},
        columns={2: "room_across"},
    )
    for found, rooms in ((asked, ["А 101", "А 215"]), (chosen, ["Зала", "Клас"])):
        read_first = [(p.place, *p.courses, p.students) for p in found.accepted()[:2]]
        assert read_first == [(rooms[0], "Фізика", 52), (rooms[1], "Хімія", 30)]


def test_a_question_in_an_unknown_language_is_not_taken_to_ask_who_is_free():
    question = "Vilka pass kan du INTE arbeta?"
    text = f"Namn,{question} [14/4],{question} [15/4]\nAnn Lee,9:00-12:00,\n"
    assert [asked.key for asked in read("availability", text).report.unanswered] == ["marks"]


def test_small_numbers_under_an_unknown_header_are_no_ids():
    text = "Név,Cím,Db\nAnn Lee,ann@example.org,8\nBob Ray,bob@example.org,6\n"
    assert not {"8", "6"} & {each.staff_id for each in read("proctors", text).accepted()}


def test_a_title_is_asked_about_once_and_spaces_and_any_comma_do_not_hide_a_name():
    text = """Date,Time,Room,Proctors
2087-04-14,9:00,Oak ١٢,Dr. Ann Lee、Roberto Ros si
2087-04-14,14:00,Oak 12,Dr. Cyd Moss
2087-04-15,14:00,Elm 3,Dee Varga
"""
    assert outcome("schedule", answer_all("schedule", text, {"word:title:dr": "yes"})) == SHIFTS


def test_an_unknown_unit_of_extra_time_may_be_hours():
    found = answer_all(
        "arrangements", "Course,Extra time\nBIO 101,1 tunti\n", {"time-unit:tunti": "hours"}
    )
    assert [post.minutes for post in found.records] == [240]
