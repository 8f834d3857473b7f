"""Describes what an importable `proctor_local` offers, and finds what it has lost since.

Run as a program, this prints the description as JSON. `scripts/snapshot_release.py` does that
with the code of a release, so this file must import nothing else from the tests.
"""

import ast
import dataclasses
import importlib
import inspect
import json
import pkgutil
import re
from pathlib import Path
from types import SimpleNamespace

import proctor_local
from proctor_local import cli
from proctor_local.web.app import create_app

ROUTE_CHOICE = re.compile(r"<any\((?P<words>[^)]*)\):\w+>")


def describe():
    return {"routes": routes(), "options": options(), "names": names()}


def routes():
    """Each method with its path, in which a variable part is written as *."""
    app = create_app(SimpleNamespace(secret="unused"))
    found = set()
    for rule in app.url_map.iter_rules():
        for method in rule.methods - {"HEAD", "OPTIONS"}:
            found.update(f"{method} {path}" for path in paths_of(rule.rule))
    return sorted(found)


def paths_of(pattern):
    choice = ROUTE_CHOICE.search(pattern)
    if choice is None:
        return [re.sub("<[^>]*>", "*", pattern)]
    paths = []
    for word in re.findall(r"[^\s,'\"]+", choice["words"]):
        paths += paths_of(pattern.replace(choice[0], word))
    return paths


def options():
    """Each command, with each of its options and each word that an option accepts."""
    commands = {"proctor-local": cli.command, **cli.command.commands}
    found = set(commands)
    for name, command in commands.items():
        for parameter in command.params:
            for flag in parameter.opts:
                found.add(f"{name} {flag}")
                for word in getattr(parameter.type, "choices", ()):
                    found.add(f"{name} {flag} {getattr(word, 'value', word)}")
    return sorted(found)


def names():
    """By "module:name", the arguments of each function or class, and None for anything else."""
    found = {}
    for module in public_modules():
        for name in names_in(module):
            thing = getattr(module, name)
            address = f"{module.__name__}:{name}"
            found[address] = arguments_of(thing)
            if inspect.isclass(thing) and thing.__module__ == module.__name__:
                for member in members_of(thing):
                    found[f"{address}.{member}"] = arguments_of(getattr(thing, member, None))
    return found


def public_modules():
    for info in pkgutil.walk_packages(proctor_local.__path__, "proctor_local."):
        if "._" not in info.name:
            yield importlib.import_module(info.name)


def names_in(module):
    """The names that a module defines or lists in `__all__`, without private ones."""
    found = set(vars(module).get("__all__", ()))
    for statement in ast.parse(Path(module.__file__).read_text("utf-8")).body:
        if isinstance(statement, ast.FunctionDef | ast.ClassDef):
            found.add(statement.name)
        elif isinstance(statement, ast.Assign | ast.AnnAssign):
            for node in ast.walk(statement):
                if isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store):
                    found.add(node.id)
    return sorted(name for name in found & vars(module).keys() if not name.startswith("_"))


def members_of(kind):
    """A class's methods, properties, fields and constants, without private ones."""
    members = {*vars(kind), *field_names(kind)}
    return sorted(member for member in members if not member.startswith("_"))


def field_names(kind):
    if not dataclasses.is_dataclass(kind):
        return []
    return [field.name for field in dataclasses.fields(kind)]


def arguments_of(thing):
    """Written like a signature: "term, seed=, *, stop=", where = marks an optional argument."""
    if not (inspect.isfunction(thing) or inspect.ismethod(thing) or inspect.isclass(thing)):
        thing = getattr(thing, "__wrapped__", None)
    try:
        parameters = inspect.signature(thing).parameters.values()
    except (TypeError, ValueError):
        return None
    plain = [parameter.replace(annotation=parameter.empty) for parameter in parameters]
    for index, parameter in enumerate(plain):
        if parameter.default is not parameter.empty:
            plain[index] = parameter.replace(default=...)
    return str(inspect.Signature(plain)).strip("()").replace("Ellipsis", "")


def losses(release):
    """A sentence for each route, option, name or argument of a release that no longer works."""
    today = {"routes": routes(), "options": options()}
    for part, offered in today.items():
        for lost in sorted(set(release[part]) - set(offered)):
            yield f"{lost} is gone"
    for address, arguments in release["names"].items():
        try:
            thing = look_up(address)
        except (ImportError, AttributeError):
            yield f"{address} is gone"
            continue
        if arguments is not None and not still_accepts(arguments_of(thing), arguments):
            yield f"{address} took ({arguments}), and now takes ({arguments_of(thing)})"


def look_up(address):
    module, _, path = address.partition(":")
    thing = importlib.import_module(module)
    for name in path.split("."):
        if name in field_names(thing) and not hasattr(thing, name):
            return None  # A field without a default exists only on instances.
        thing = getattr(thing, name)
    return thing


def still_accepts(now, then):
    """Whether every call that fitted the arguments `then` fits the arguments `now`."""
    if now is None:
        return False
    old, new = Arguments(then), Arguments(now)
    return (
        new.by_position[: len(old.by_position)] == old.by_position
        and old.every <= new.every
        and new.required <= old.required
    )


class Arguments:
    """The text that `arguments_of` gives, taken apart."""

    def __init__(self, text):
        words = [word for word in text.split(", ") if word]
        self.every = {word.rstrip("=") for word in words} - {"*", "/"}
        self.required = {word for word in words if word.isidentifier()}
        self.by_position = []
        for word in words:
            if word.startswith("*"):
                break
            self.by_position.append(word.rstrip("="))


if __name__ == "__main__":
    print(json.dumps(describe(), indent=0))
