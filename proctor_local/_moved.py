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
    "domain.revision": "domain._shift_changes _superseded",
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
