"""Random staff lists and timetables, full of what a file may hold but is awkward to type."""

from proctor_local.files.export.clean import as_csv
from tests.builders import at

TEXTS = (
    *("Ray, Bob", "O'Néill & <b>Co</b>", '"Quoted"', "=1+1", "-5 below", "a;b", "x/y", "李 四"),
    *("\u202eabc", "a\uffffb", "long " * 39 + "end", "tab\there", "e\u0301 %s {x}", "ǅ ß ﬁ"),
)
IDS = ("7", "007", "a1", "A1", "x;y", "TBA", "=P1", "p-" + "9" * 90, "é 1", "1,5")
HOURS = ("", "7:20", "0:01", "7.5", "7,125", "12 h/week", "168", "0", "1e-05", "33.333333333")


def odd_staff_list(random, people=4):
    ids = random.sample(IDS, people)
    names = [f"{random.choice(TEXTS[:5])} {name}" for name in ("Ann", "Bo", "Cy", "Di")[:people]]
    header = "id name email class carpool excluded head sae max_shifts max_hours_week apart tags"
    rows = [[*header.split(), "phone", "address", "notes"]]
    for staff_id, name in zip(ids, names, strict=True):
        rows.append(
            [
                staff_id,
                name,
                random.choice(("", "a@b", "Zoë+x@例.org", "a,b;c@d", "x" * 150 + "@y")),
                random.choice(("rookie", "full-time")),
                random.choice(("", "Car 1", "car1", *TEXTS)),
                ";".join(random.choices(("Gym/1, 2", "Gym", *TEXTS), k=random.randrange(4))),
                random.choice(("yes", "no")),
                random.choice(("yes", "no")),
                random.choice(("", "0", "1000")),
                random.choice(HOURS),
                ";".join(random.sample(names, random.randrange(3))),
                ";".join(random.choices(("first aid, level 2", *TEXTS), k=random.randrange(4))),
                random.choice(("", "+1 (555) 01", *TEXTS)),
                "\n".join(random.choices(TEXTS, k=random.randrange(5))),
                "\n".join(random.choices(TEXTS, k=random.choice((0, 2, 150)))),
            ]
        )
    return as_csv(rows).decode()


def odd_timetable(random):
    header = "date start minutes course building room students proctors role min_class"
    rows = [[*header.split(), "site", "needs", "department"]]
    for number in range(4):
        rows.append(
            [
                at(20 + number, 0).date(),
                random.choice(("09:00", "09:07", "23:30")),
                random.choice((3, 180, 1440, 2880)),
                random.choice(("", "MATH 1", "A 1; B 2", "C " * 140, *TEXTS)),
                random.choice(("Gym", "Hall, East", TEXTS[1], TEXTS[8], TEXTS[10])),
                random.choice(("", "1", "1, 2", TEXTS[10])),
                random.choice(("", "0", "40", "100000")),
                random.choice(("0", "1", "3")),
                random.choice(("regular", "regular", "sae", "head", "float")),
                random.choice(("", "rookie", "veteran", "full-time")),
                random.choice(("", "North")),
                random.choice(("", "first aid, level 2", "scribe; a, b")),
                random.choice(("", "Law, Arts", TEXTS[10])),
            ]
        )
    return as_csv(rows).decode()
