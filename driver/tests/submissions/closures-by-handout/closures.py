"""The pass `closures`: lifts nested functions, with frames and static links. A model wrote it from the handout alone."""

from __future__ import annotations

import json
import sys
from collections.abc import Iterator
from typing import Any

Form = dict[str, Any]

SIZES = {"i8": 1, "i16": 2, "i32": 4, "f32": 4, "i64": 8, "f64": 8}


def is_function(form: Form) -> bool:
    """Tells a declaration from a callee, whose form is "function" too."""
    return form.get("form") == "function" and "body" in form


def is_declaration(form: Form) -> bool:
    """Tells whether a form declares a variable or an array."""
    return form.get("form") == "array" or (form.get("form") == "var" and "value" in form)


def own_forms(tree: Any) -> Iterator[Form]:
    """Gives every form in a tree, without entering nested functions."""
    if isinstance(tree, list):
        for item in tree:
            yield from own_forms(item)
    elif isinstance(tree, dict):
        yield tree
        if not is_function(tree):
            yield from own_forms(list(tree.values()))


def variable(name: str) -> Form:
    return {"form": "var", "name": name}


def frame_place(form: str, **parts: Any) -> Form:
    return {"form": "frame", "place": {"form": form, **parts}}


def store(ty: str, address: Form, value: Form) -> Form:
    return {"form": "store", "ty": ty, "address": address, "value": value}


class Function:
    """A function of the input, and its place among the others."""

    def __init__(self, form: Form, parent: Function | None) -> None:
        self.form = form
        self.parent = parent
        self.name: str = form["name"]
        self.parameters: list[Form] = form["parameters"] or []
        captures = form.get("captures") or {}
        self.shares: list[str] = captures.get("shares") or []
        self.takes_link = captures.get("reaches") is not None

        forms = list(own_forms(form["body"]))
        declarations = self.parameters + [f for f in forms if is_declaration(f)]
        self.declarations: dict[str, Form] = {d["name"]: d for d in declarations}
        self.children = [Function(f, self) for f in forms if is_function(f)]
        self.link = "link"
        while self.link in self.declarations:
            self.link += "_"

    def family(self) -> Iterator[Function]:
        """Gives this function, and all those inside it."""
        yield self
        for child in self.children:
            yield from child.family()

    def keeps_link(self) -> bool:
        """Tells whether inner functions may hop through this one's frame."""
        return self.takes_link and any(child.takes_link for child in self.children)

    def layout(self) -> list[Form]:
        """Gives the fields of the frame: the link, then what is shared."""
        sizes = {self.link: 8} if self.keeps_link() else {}
        for name in self.shares:
            declared = self.declarations[name]
            sizes[name] = SIZES[declared["ty"]] if "ty" in declared else declared["size"]
        fields = []
        offset = 0
        for name, size in sizes.items():
            fields.append({"offset": offset, "name": name, "size": size})
            offset += (size + 7) // 8 * 8
        return fields


class Lifter:
    """Rewrites one function, so that it names only its own variables."""

    def __init__(self, function: Function, functions: dict[str, Function]) -> None:
        self.function = function
        self.functions = functions
        self.visible: set[str] = {p["name"] for p in function.parameters}

    def lift(self) -> Form:
        function = self.function
        link = [{"name": function.link, "ty": "i64"}]
        saved = (link if function.keeps_link() else []) + [
            p for p in function.parameters if p["name"] in function.shares
        ]
        prologue = [
            store(p["ty"], self.field(function, p["name"]), variable(p["name"]))
            for p in saved
        ]
        body = self.statements(function.form["body"]["statements"])
        return {
            "name": function.name,
            "parameters": (link if function.takes_link else []) + function.parameters,
            "result": function.form.get("result"),
            "frame": function.layout(),
            "body": {"statements": prologue + body},
            "line": function.form.get("line"),
        }

    def frame_of(self, target: Function) -> Form:
        """Gives the frame of this function, or of one around it."""
        if target is self.function:
            return frame_place("own")
        frame = variable(self.function.link)
        around = self.function.parent
        while around is not None and around is not target:
            frame = frame_place("up", owner=around.name, frame=frame)
            around = around.parent
        return frame

    def field(self, owner: Function, name: str) -> Form:
        frame = self.frame_of(owner)
        return frame_place("field", owner=owner.name, field=name, frame=frame)

    def owner_of(self, name: str) -> Function | None:
        """Gives the function whose frame holds a variable, if it is shared."""
        if name in self.visible:
            return self.function if name in self.function.shares else None
        around = self.function.parent
        while around is not None and name not in around.shares:
            around = around.parent
        return around

    def statements(self, statements: list[Form]) -> list[Form]:
        return [self.rewrite(s) for s in statements if not is_function(s)]

    def rewrite(self, tree: Any) -> Any:
        if isinstance(tree, list):
            return [self.rewrite(item) for item in tree]
        if not isinstance(tree, dict):
            return tree
        kind = tree.get("form")
        if kind in ("block", "do"):
            return self.scope(tree)
        form = {key: self.rewrite(part) for key, part in tree.items()}
        if is_declaration(form):
            self.visible.add(form["name"])
        if kind in ("var", "set", "array", "address"):
            return self.access(form)
        if kind == "call":
            return self.call(form)
        return form

    def scope(self, form: Form) -> Form:
        """Rewrites a `block` or a `do`, whose variables end with it."""
        outside = set(self.visible)
        if form["form"] == "block":
            result = {**form, "statements": self.statements(form["statements"])}
        else:
            block = {"statements": self.statements(form["block"]["statements"])}
            result = {**form, "block": block, "value": self.rewrite(form["value"])}
        self.visible = outside
        return result

    def access(self, form: Form) -> Form:
        """Sends a declaration or a use of a shared variable to its field."""
        owner = self.owner_of(form["name"])
        if owner is None:
            return form
        address = self.field(owner, form["name"])
        if form["form"] == "address":
            return address
        if form["form"] == "array":
            return {
                "form": "call",
                "callee": {"form": "library", "routine": "clear"},
                "arguments": [address, {"form": "int", "value": form["size"]}],
                "line": form.get("line"),
            }
        ty = owner.declarations[form["name"]]["ty"]
        if "value" in form:
            return {**store(ty, address, form["value"]), "line": form.get("line")}
        return {"form": "load", "ty": ty, "address": address}

    def call(self, form: Form) -> Form:
        """Passes the static link, if the callee takes one."""
        if form["callee"]["form"] != "function":
            return form
        callee = self.functions[form["callee"]["name"]]
        if not callee.takes_link or callee.parent is None:
            return form
        arguments = form.get("arguments") or []
        return {**form, "arguments": [self.frame_of(callee.parent), *arguments]}


def transform(program: Form, options: Form) -> Form:
    """Gives the program as it is after the pass."""
    functions = {
        function.name: function
        for form in program["functions"]
        for function in Function(form, None).family()
    }
    lifted = [Lifter(function, functions).lift() for function in functions.values()]
    return {**program, "functions": lifted}


def main() -> None:
    sys.setrecursionlimit(20_000)
    snapshot = json.load(sys.stdin.buffer)
    program = transform(snapshot.pop("program"), snapshot)
    print(json.dumps({**snapshot, "after": "closures", "program": program}))


if __name__ == "__main__":
    main()
