"""Released import paths whose modules have moved."""

import sys
from importlib import import_module
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec
from types import ModuleType

# Each released module, and the modules that hold its names now. The first to have a name gives it.
MOVED = {
    "domain.attendance": "domain._record.work domain._record.attendance _superseded",
    "domain.past": "domain._record.past _superseded",
    "domain.pay": "domain._pay.periods domain._pay.lines domain._pay.rates",
    "domain.revision": "domain._plan.shift_changes _superseded",
    "files.availability": "files._availability.availability",
    "files.availability_columns": "files._availability.availability_columns",
    "files.calendar_reader": "files._cells.calendar_reader",
    "files.clean": "files._export.clean",
    "files.containers": "files._opening.containers",
    "files.convert": "files._export.convert",
    "files.dates": "files._cells.dates",
    "files.decoding": "files._opening.decoding",
    "files.delimited": "files._opening.delimited",
    "files.differences": "files._intake.differences",
    "files.draft": "files._intake.draft",
    "files.layout": "files._tables.layout",
    "files.limits": "files._opening.limits",
    "files.matching": "files._tables.matching",
    "files.merging": "files._intake.merging",
    "files.report": "files._tables.report",
    "files.rooms": "files._cells.rooms",
    "files.schedule": "files._roster.schedule",
    "files.sheet": "files._opening.sheet",
    "files.sittings": "files._timetable.sittings",
    "files.staff": "files._staff.staff",
    "files.times": "files._cells.times",
    "files.timetable": "files._timetable.timetable",
    "files.timetable_columns": "files._timetable.timetable_columns",
    "files.timetable_grid": "files._timetable.timetable_grid",
    "files.values": "files._cells.values",
    "files.when": "files._cells.when",
    "files.words": "files._cells.words",
    "files.workbook": "files._opening.workbook",
    "files.xlsx": "files._opening.xlsx",
    "domain.candidates": "domain._plan.candidates",
    "domain.eligibility": "domain._rules.eligibility",
    "domain.places": "domain._plan.places",
    "domain.problems": "domain._rules.problems",
    "domain.proposal": "domain._plan.proposal",
    "domain.reassign": "domain._plan.reassign",
    "domain.roster": "domain._plan.roster",
    "domain.shortage": "domain._rules.shortage",
    "domain.style": "domain._wording.style",
    "domain.text": "domain._wording.text",
    "domain.timetable": "domain._plan.timetable",
    "domain.workload": "domain._rules.workload",
}
_PREFIX = "proctor_local."


class _Forwarder(MetaPathFinder, Loader):
    def find_spec(self, name: str, *_: object, **__: object) -> ModuleSpec | None:
        moved = name.startswith(_PREFIX) and name.removeprefix(_PREFIX) in MOVED
        return ModuleSpec(name, self) if moved else None

    def exec_module(self, module: ModuleType) -> None:
        for home in reversed(MOVED[module.__name__.removeprefix(_PREFIX)].split()):
            names = vars(import_module(_PREFIX + home))
            vars(module).update({name: thing for name, thing in names.items() if name[0] != "_"})


def forward_moved_modules() -> None:
    sys.meta_path.append(_Forwarder())
