"""How long the office waits: pages, edits, repairs, reports, imports and the start."""

import argparse
import resource
import subprocess
import sys
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from contextlib import closing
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
_PAGES = (
    *("", "exams/", "rooms/", "proctors/", "days/2087-04-15", "days/2087-04-15?view=people"),
    *("days/2087-04-15/attendance", "assign", "problems", "fairness", "letters", "pay", "history"),
)


def timed(work: Callable[[], object]) -> float:
    started = perf_counter()
    work()
    return perf_counter() - started


def p95(seconds: list[float]) -> str:
    return f"{1000 * np.percentile(seconds, 95):,.0f} ms"


def screens(term: Term) -> Figures:
    """Over HTTP, and each round follows an edit, so that no page has been worked out already."""
    with TemporaryDirectory() as folder:
        with closing(Store(Path(folder))) as store:
            store.add(term, "Start")
        with Running(folder) as app:
            base = f"/terms/{term.id}/"
            post = next(p for p in term.posts if str(p.day) == "2087-04-15" and p.seats > 1)
            holder = term.proctors_at(post)[0]
            other = next(c for c in for_seat(term, post, holder) if not c.warnings).move
            pair, edits = [holder.id, other.proctor.id], []
            paths = [
                *_PAGES,
                f"proctors/{holder.id}",
                f"seat?post={post.id}&holder={term.proctors_at(post)[1].id}",
            ]
            pages: dict[str, list[float]] = {path: [] for path in paths}
            from_grid = {"HX-Request": "true", "HX-Current-URL": app.origin + base + _PAGES[4]}
            for path in paths:
                app.send(base + path)
            for number in range(_ROUNDS):
                fields = {"post": post.id, "replacing": pair[0], "proctor": pair[1]}
                if other.leaving and not number:
                    fields["leaving"] = other.leaving.id
                edits.append(timed(partial(app.send, f"{base}moves", fields, headers=from_grid)))
                pair.reverse()
                for path, times in pages.items():
                    times.append(timed(partial(app.send, base + path)))
            slowest = max(pages, key=lambda path: np.percentile(pages[path], 95))
            yield "A reassignment, with the grid redrawn (95th percentile)", p95(edits)
            yield (
                "The slowest page (95th percentile)",
                f"{p95(pages[slowest])} ({slowest.partition('?')[0] or 'home'})",
            )
            yield from _during_a_run(app, base)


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
    started, page = perf_counter(), app.send(f"{base}assign/stop", {}, headers=from_page)[1]
    while "Stop and keep" in page:
        page = app.send(f"{base}assign")[1]
    yield "Stop and keep, until the result shows", f"{perf_counter() - started:.1f} s"


def pay(term: Term) -> Figures:
    """With every rule on, a week closed and corrected, and an edit before each look."""
    figures = {"percent": Decimal(25), "days": (term.posts[0].day,)}
    minutes = {RuleKind.TIME_AFTER: 15, RuleKind.OVERTIME: 20 * 60}
    rules = (PayRule(kind, minutes=minutes.get(kind, 200), **figures) for kind in RuleKind)
    term = term.with_settings(replace(term.settings, pay_rules=tuple(rules)))
    term = close_pay_period(term, pay_periods(term)[0].first, datetime.now())
    entry = register(term)[0]
    base, times = f"/terms/{term.id}/", []
    with TemporaryDirectory() as folder:
        with closing(Store(Path(folder))) as store:
            store.add(term, "Start")
        with Running(folder) as app:
            app.send(f"{base}pay")
            for mark in ("absent", "as-planned") * (_ROUNDS // 2):
                path = f"{base}attendance/{entry.post_id}/{entry.payee.id}/{mark}"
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
    """Each in a new process, whose peak memory is then that report's."""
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
        table = [
            (f"{r[0]:%d/%m/%Y}", *r[1:3], f"C {n}", *r[4:7])
            for n in range(count)
            for r in [rows[n % len(rows)]]
        ]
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
