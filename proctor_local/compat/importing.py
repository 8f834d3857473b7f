"""An import hook that serves released names at their released paths.

A released name is one that an earlier version offered to other programs. It may since have been
moved or renamed. A name is looked up only when a program asks for it, so the product loads
nothing extra.
"""

import sys
from collections.abc import Sequence
from importlib import import_module
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec, PathFinder
from operator import attrgetter
from types import ModuleType
from typing import Any

from proctor_local.compat.members import MOVED_MEMBERS
from proctor_local.compat.names import MOVED_NAMES

_PREFIX = "proctor_local."


def serve_released_names() -> None:
    """Installs the hook. It must run before any other module of the package is imported."""
    sys.meta_path.insert(0, _Finder())


def look_up(address: str) -> Any:
    """Imports the object at "module:name". The module is written without "proctor_local."."""
    module, _, name = address.partition(":")
    return attrgetter(name)(import_module(_PREFIX + module))


class _Finder(MetaPathFinder):
    """Hands each module that has released names to a `_Loader`, even if its file is gone."""

    def find_spec(
        self, name: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        if not name.startswith(_PREFIX):
            return None
        short_name = name.removeprefix(_PREFIX)
        if short_name not in MOVED_NAMES and short_name not in MOVED_MEMBERS:
            return None
        spec = PathFinder.find_spec(name, path) or ModuleSpec(name, loader=None)
        spec.loader = _Loader(spec.loader)
        return spec


class _Loader(Loader):
    """Runs a module's file, if the module still has one, and then adds its released names."""

    def __init__(self, file_loader: Loader | None) -> None:
        self._file_loader = file_loader

    def __getattr__(self, name: str) -> Any:
        """Tools such as `inspect` and `runpy` ask a loader for a module's source."""
        return getattr(self._file_loader, name)

    def exec_module(self, module: ModuleType) -> None:
        if self._file_loader:
            self._file_loader.exec_module(module)
        short_name = module.__name__.removeprefix(_PREFIX)
        if short_name in MOVED_NAMES:
            _add_moved_names(module, MOVED_NAMES[short_name])
        for path, address in MOVED_MEMBERS.get(short_name, {}).items():
            class_name, _, member = path.partition(".")
            setattr(getattr(module, class_name), member, _Member(address))


def _add_moved_names(module: ModuleType, addresses: dict[str, str]) -> None:
    """Makes a module answer to each name in `addresses`, with the object at that name's address."""

    def moved_name(name: str) -> Any:
        if name not in addresses:
            raise AttributeError(f"module {module.__name__!r} has no attribute {name!r}")
        return look_up(addresses[name])

    namespace = vars(module)
    public = [name for name in namespace if not name.startswith("_")]
    namespace["__all__"] = [*namespace.get("__all__", public), *addresses]
    namespace["__getattr__"] = moved_name


class _Member:
    """Stands in a class for a method or property that is defined elsewhere."""

    def __init__(self, address: str) -> None:
        self._address = address

    def __get__(self, instance: object, owner: type | None = None) -> Any:
        return look_up(self._address).__get__(instance, owner)
