"""How long the office waits: pages, edits, repairs, reports, imports and the start."""

import argparse
import resource
import subprocess
import sys
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from contextlib import closing, contextmanager
from dataclasses import replace
from datetime import datetime
from decimal import Decimal
from functools import partial
from multiprocessing import get_context
from pathlib import Path
from tempfile import TemporaryDirectory
from time import perf_counter, sleep

import numpy as np

from benchmarks.terms import make, print_header, print_row
from proctor_local.domain.edits import staff
from proctor_local.domain.letters.content import letters
from proctor_local.domain.outlook.candidates import for_seat
from proctor_local.domain.pay.periods import close_pay_period, pay_periods
from proctor_local.domain.pay_rules import PayRule, RuleKind
from proctor_local.domain.people import Proctor
from proctor_local.domain.posts import Post
from proctor_local.domain.settings import Weights
from proctor_local.domain.term import Term
from proctor_local.domain.work.register import register
from proctor_local.files.export.clean import as_csv, exams_table
from proctor_local.files.reading import read_exams
from proctor_local.reports.catalogue import REPORTS
from proctor_local.reports.pdf import letters_pdf, report_pdf
from proctor_local.solver.repair import repair
from proctor_local.solver.solve import solve
from proctor_local.store import Store
from proctor_local.web.weights import weight_values
from tests.running import Running

Figures = Iterator[tuple[str, str]]
_ROUNDS = 20
_DAY = "2087-04-15"
_GRID = f"days/{_DAY}"
_PAGES = (
    "",
    "exams/",
    "rooms/",
    "proctors/",
    _GRID,
    f"{_GRID}?view=people",
    f"{_GRID}/attendance",
    "assign",
    "problems",
    "fairness",
    "letters",
    "pay",
    "history",
)


def timed(work: Callable[[], object]) -> float:
    started = perf_counter()
    work()
    return perf_counter() - started


def p95(seconds: list[float]) -> str:
    return f"{1000 * np.percentile(seconds, 95):,.0f} ms"


@contextmanager
def _app_with(term: Term) -> Iterator[Running]:
    """The app as a process of its own, on a new data folder that holds the term."""
    with TemporaryDirectory() as folder:
        with closing(Store(Path(folder))) as store:
            store.add(term, "Start")
        with Running(folder) as app:
            yield app


def screens(term: Term) -> Figures:
    """Times pages over HTTP. Each round follows an edit, so that no page is cached."""
    base = f"/terms/{term.id}/"
    post = next(post for post in term.posts if str(post.day) == _DAY and post.seats > 1)
    holder, colleague, *_ = term.proctors_at(post)
    paths = [*_PAGES, f"proctors/{holder.id}", f"seat?post={post.id}&holder={colleague.id}"]
    edit_times = []
    page_times: dict[str, list[float]] = {path: [] for path in paths}
    with _app_with(term) as app:
        from_grid = {"HX-Request": "true", "HX-Current-URL": app.origin + base + _GRID}
        for path in paths:
            app.send(base + path)
        for fields in _reassignments(term, post, holder):
            edit_times.append(timed(partial(app.send, f"{base}moves", fields, headers=from_grid)))
            for path, times in page_times.items():
                times.append(timed(partial(app.send, base + path)))
        slowest = max(page_times, key=lambda path: np.percentile(page_times[path], 95))
        name = slowest.partition("?")[0] or "home"
        yield "A reassignment, with the grid redrawn (95th percentile)", p95(edit_times)
        yield "The slowest page (95th percentile)", f"{p95(page_times[slowest])} ({name})"
        yield from _during_a_run(app, base)


def _reassignments(term: Term, post: Post, holder: Proctor) -> Iterator[dict[str, str]]:
    """A form for each round. They pass one seat back and forth between its holder and another."""
    move = next(each.move for each in for_seat(term, post, holder) if not each.warnings)
    pair = [holder.id, move.proctor.id]
    for number in range(_ROUNDS):
        fields = {"post": post.id, "replacing": pair[0], "proctor": pair[1]}
        if move.leaving and number == 0:
            fields["leaving"] = move.leaving.id
        yield fields
        pair.reverse()


def _during_a_run(app: Running, base: str) -> Figures:
    run = {"preset": "recommended", "method": "best", "seconds": 60, "seed": 0}
    started = perf_counter()
    page = app.send(
        f"{base}assign",
        run | weight_values(Weights()),
        headers={"Referer": f"{app.origin}{base}assign"},
    )[1]
    while "Open seats" not in page:
        sleep(0.05)
        page = app.send(f"{base}assign/progress")[1]
    yield "From Assign to a schedule to keep", f"{perf_counter() - started:.1f} s"
    yield (
        "Pages during a run (95th percentile)",
        p95([timed(partial(app.send, base + p)) for p in _PAGES * 4]),
    )
    from_page = {"Referer": f"{app.origin}{base}assign"}
    started = perf_counter()
    page = app.send(f"{base}assign/stop", {}, headers=from_page)[1]
    while "Stop and keep" in page:
        page = app.send(f"{base}assign")[1]
    yield "Stop and keep, until the result shows", f"{perf_counter() - started:.1f} s"


def pay(term: Term) -> Figures:
    """Times the Pay page after an edit, with every rule on and a closed week to adjust."""
    figures = {"percent": Decimal(25), "days": (term.posts[0].day,)}
    minutes = {RuleKind.TIME_AFTER: 15, RuleKind.OVERTIME: 20 * 60}
    rules = (PayRule(kind, minutes=minutes.get(kind, 200), **figures) for kind in RuleKind)
    term = term.with_settings(replace(term.settings, pay_rules=tuple(rules)))
    term = close_pay_period(term, pay_periods(term)[0].first, datetime.now())
    attendance = register(term)[0]
    base = f"/terms/{term.id}/"
    times = []
    with _app_with(term) as app:
        app.send(f"{base}pay")
        for action in ("absent", "as-planned") * (_ROUNDS // 2):
            path = f"{base}attendance/{attendance.post_id}/{attendance.payee.id}/{action}"
            app.send(path, {}, headers={"Referer": f"{app.origin}{base}history"})
            times.append(timed(partial(app.send, f"{base}pay")))
    yield "Pay, with every rule on (95th percentile)", p95(times)


def repairs(term: Term) -> Figures:
    busiest = sorted(term.proctors, key=lambda proctor: -len(term.duties[proctor.id]))
    leavers = busiest[:: len(busiest) // 5]
    times = [timed(partial(repair, staff.without_proctors(term, {p.id}))) for p in leavers]
    yield f"A repair after one resignation (slowest of {len(times)})", f"{max(times):.1f} s"


def _printing(term: Term, key: str) -> tuple[float, int]:
    if key in REPORTS and key != "individual":
        seconds = timed(lambda: report_pdf(term, key, REPORTS[key].report(term)))
    else:
        seconds = timed(lambda: letters_pdf(term, letters(term)[: 1 if key == "one" else None]))
    return seconds, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss // 1024


def reports(term: Term) -> Figures:
    """Times each PDF in a new process, so that the process's peak memory is that PDF's."""
    with ProcessPoolExecutor(1, get_context("forkserver"), max_tasks_per_child=1) as pool:
        made = {
            key: pool.submit(_printing, replace(term), key).result() for key in ("one", *REPORTS)
        }
    yield "One letter", f"{made.pop('one')[0]:.1f} s"
    yield "Peak memory of any PDF", f"{max(megabytes for _, megabytes in made.values())} MB"
    yield "All letters", f"{made.pop('individual')[0]:.1f} s"
    slowest = max(made, key=made.__getitem__)
    yield "The slowest other report", f"{made[slowest][0]:.1f} s ({slowest})"


def imports() -> Figures:
    _, *rows = exams_table(make("ten-times").posts)
    header = ("Exam date", "Time", "Duration", "Course", "Building", "Room", "Enrolled")
    for count in (10_000, 40_000):
        table = []
        for number in range(count):
            day, start, minutes, _, building, room, students, *_ = rows[number % len(rows)]
            course = f"C {number}"
            table.append((f"{day:%d/%m/%Y}", start, minutes, course, building, room, students))
        data = as_csv([header, *table])
        seconds = timed(lambda data=data: read_exams("exams", data, Term("")).accepted())
        yield f"Reading a timetable of {count:,} rows", f"{seconds:.1f} s"


def start(command: list[str]) -> Figures:
    times = []
    with TemporaryDirectory() as folder:
        with closing(Store(Path(folder))) as store:
            store.add(solve(make("paper-size"), generations=0).term, "Start")
        for _ in range(5):
            started = perf_counter()
            with Running(folder, command, stderr=subprocess.DEVNULL):
                times.append(perf_counter() - started)
    yield "From the start to the first page (slowest of 5)", f"{max(times):.1f} s"


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "parts", nargs="+", choices=["screens", "pay", "repairs", "reports", "imports", "start"]
    )
    parser.add_argument(
        "--shape", default="paper-size", choices=["paper-size", "all-rules", "ten-times"]
    )
    parser.add_argument("--executable", help="For `start`; without it, the source is timed.")
    arguments = parser.parse_args()
    staffed = solve(make(arguments.shape), generations=0).term
    program = (
        [arguments.executable] if arguments.executable else [sys.executable, "-m", "proctor_local"]
    )
    parts = {part.__name__: partial(part, staffed) for part in (screens, pay, repairs, reports)}
    parts |= {"imports": imports, "start": partial(start, program)}
    print_header("What", arguments.shape)
    for name in arguments.parts:
        for figure in parts[name]():
            print_row(*figure)
