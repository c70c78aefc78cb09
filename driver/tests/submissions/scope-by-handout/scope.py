"""The pass `scope`, written by a model from the handout alone, as a student would."""

import json
import sys
from collections import ChainMap
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import count
from typing import Any

Form = dict[str, Any]

LIBRARY = (
    "writeInteger",
    "writeByte",
    "writeChar",
    "writeString",
    "readInteger",
    "readByte",
    "readChar",
    "readString",
    "extend",
    "shrink",
    "strlen",
    "strcmp",
    "strcpy",
    "strcat",
)


@dataclass
class Definition:
    """What a name of the source means."""

    unique_name: str
    is_unit: bool
    # The header of a `decl` that still waits for its `def`.
    declared: Form | None = None


# The innermost scope is `maps[0]`.
Scopes = ChainMap[str, Definition]


def transform(program: Form, options: Form) -> Form:
    """Gives the program as it is after the pass, renaming it in place."""
    library: Scopes = ChainMap(
        {name: Definition(f"library.{name}", is_unit=True) for name in LIBRARY}
    )
    resolve_unit(program["main"], library.new_child(), count(1))
    return program


def define(
    name: str, scopes: Scopes, numbers: Iterator[int], *, is_unit: bool
) -> Definition:
    """Adds a name to the innermost scope."""
    if name in scopes.maps[0]:
        raise Rejected(f"`{name}` is defined twice in one scope")
    scopes[name] = Definition(f"{name}.{next(numbers)}", is_unit)
    return scopes[name]


def define_variable(variable: Form, scopes: Scopes, numbers: Iterator[int]) -> None:
    """Defines and renames a variable or a parameter."""
    definition = define(variable["name"], scopes, numbers, is_unit=False)
    variable["name"] = definition.unique_name


def define_unit(header: Form, scopes: Scopes, numbers: Iterator[int]) -> None:
    """Defines and renames a unit, which may complete a `decl`."""
    name = header["name"]
    definition = scopes.maps[0].get(name)
    if definition is None or definition.declared is None:
        definition = define(name, scopes, numbers, is_unit=True)
    elif signature(definition.declared) != signature(header):
        raise Rejected(f"`{name}` differs from its declaration")
    definition.declared = None
    header["name"] = definition.unique_name


def signature(header: Form) -> tuple[str | None, list[tuple[bool, Form]]]:
    """The parts of a header on which a `decl` and its `def` must agree."""
    return header["result"], [(p["is_ref"], p["ty"]) for p in header["parameters"]]


def resolve_unit(unit: Form, outer: Scopes, numbers: Iterator[int]) -> None:
    """Renames a unit and all that it holds, and drops its `decl`s."""
    define_unit(unit["header"], outer, numbers)
    scopes = outer.new_child()
    for parameter in unit["header"]["parameters"]:
        define_variable(parameter, scopes, numbers)
    for local in unit["locals"]:
        if local["form"] == "var":
            define_variable(local, scopes, numbers)
        elif local["form"] == "def":
            resolve_unit(local, scopes, numbers)
        else:
            header = local["header"]
            define(header["name"], scopes, numbers, is_unit=True).declared = header
    for name, definition in scopes.maps[0].items():
        if definition.declared is not None:
            raise Rejected(f"`{name}` is declared but never defined")
    unit["locals"] = [local for local in unit["locals"] if local["form"] != "decl"]
    resolve_uses(unit["body"], scopes)


def resolve_uses(tree: object, scopes: Scopes) -> None:
    """Points each use in a piece of a body at its definition."""
    if isinstance(tree, list):
        for item in tree:
            resolve_uses(item, scopes)
    elif isinstance(tree, dict):
        if tree.get("form") == "var":
            tree["name"] = look_up(tree["name"], scopes, is_unit=False)
        elif tree.get("form") == "call":
            tree["callee"] = look_up(tree["callee"], scopes, is_unit=True)
        for part in tree.values():
            resolve_uses(part, scopes)


def look_up(name: str, scopes: Scopes, *, is_unit: bool) -> str:
    """The new name of the nearest definition, which must be of the right kind."""
    definition = scopes.get(name)
    if definition is None:
        raise Rejected(f"`{name}` is not defined here")
    if definition.is_unit != is_unit:
        raise Rejected(f"`{name}` is not a {'unit' if is_unit else 'variable'}")
    return definition.unique_name


class Rejected(Exception):
    """The program is not valid. Only a pass that looks for errors raises this."""


def main() -> None:
    sys.setrecursionlimit(20_000)
    snapshot = json.load(sys.stdin.buffer)
    try:
        program = transform(snapshot.pop("program"), snapshot)
    except Rejected as reason:
        sys.exit(f"error: {reason}")
    # Standard output is for the snapshot alone: print(..., file=sys.stderr) to debug.
    print(json.dumps({**snapshot, "after": "scope", "program": program}, indent=1))


if __name__ == "__main__":
    main()
