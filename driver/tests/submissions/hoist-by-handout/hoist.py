"""The pass `hoist`, written by a model from the handout alone, as a student would."""

import json
import sys
from collections.abc import Iterator
from itertools import count
from typing import Any

Form = dict[str, Any]

DIVISIONS = {"/", "rem", "/u", "remu"}
INTEGER_BITS = {"i8": 8, "i16": 16, "i32": 32, "i64": 64}


def transform(program: Form, options: Form) -> Form:
    """Gives the program as it is after the pass, changing it in place."""
    for function in program["functions"]:
        hoist_function(function)
    return program


def targets(block: Form) -> list[Form]:
    """The edges that leave a block."""
    end = block["exit"]
    return [end[key] for key in ("target", "then", "otherwise") if key in end]


def temporaries(tree: object) -> Iterator[str]:
    """Every temporary that is named in a tree, other than as a destination."""
    if isinstance(tree, list):
        for item in tree:
            yield from temporaries(item)
    elif isinstance(tree, dict):
        if "temp" in tree:
            yield tree["temp"]
        for part in tree.values():
            yield from temporaries(part)


def assigned(block: Form) -> set[str]:
    """The temporaries that a block assigns, its parameters among them."""
    results = {inst["dest"] for inst in block["code"] if inst["form"] == "assign"}
    return results | {parameter["temp"] for parameter in block["parameters"]}


def is_pure(inst: Form) -> bool:
    """Whether an instruction may run wherever its operands have values."""
    if inst["form"] != "assign":
        return False
    value = inst["value"]
    if value["form"] in ("load", "call"):
        return False
    bits = INTEGER_BITS.get(inst["ty"])
    if value["form"] == "binary" and value["op"] in DIVISIONS and bits is not None:
        divisor = value["right"]
        all_ones = (1 << bits) - 1
        if divisor["form"] != "int":
            return False
        return (divisor["value"] & all_ones) not in (0, all_ones)
    return True


class Graph:
    """The reachable blocks of a function, and its loops."""

    def __init__(self, function: Form) -> None:
        self.blocks: dict[str, Form] = {b["label"]: b for b in function["blocks"]}
        self.order = self.reverse_postorder(function["blocks"][0]["label"])
        self.predecessors: dict[str, set[str]] = {b: set() for b in self.order}
        for label in self.order:
            for target in targets(self.blocks[label]):
                self.predecessors[target["label"]].add(label)
        self.loops = self.find_loops()

    def reverse_postorder(self, start: str) -> list[str]:
        """The labels, each after those that dominate it."""
        seen: set[str] = set()
        postorder: list[str] = []

        def visit(label: str) -> None:
            seen.add(label)
            for target in targets(self.blocks[label]):
                if target["label"] not in seen:
                    visit(target["label"])
            postorder.append(label)

        visit(start)
        return postorder[::-1]

    def find_dominators(self) -> dict[str, set[str]]:
        """For each block, the blocks that dominate it."""
        start, *others = self.order
        dominators = {start: {start}}
        changed = True
        while changed:
            changed = False
            for label in others:
                known = [
                    dominators[p] for p in self.predecessors[label] if p in dominators
                ]
                found = known[0].intersection(*known[1:]) | {label}
                if found != dominators.get(label):
                    dominators[label] = found
                    changed = True
        return dominators

    def find_loops(self) -> dict[str, set[str]]:
        """For each header, the blocks of its loop."""
        dominators = self.find_dominators()
        loops: dict[str, set[str]] = {}
        for header in self.order:
            work = [p for p in self.predecessors[header] if header in dominators[p]]
            while work:
                body = loops.setdefault(header, {header})
                label = work.pop()
                if label not in body:
                    body.add(label)
                    work.extend(self.predecessors[label])
        return loops


def hoist_function(function: Form) -> None:
    """Hoists out of each loop of a function, the inner ones first."""
    graph = Graph(function)
    for header in sorted(graph.loops, key=lambda label: len(graph.loops[label])):
        moved = take_invariants(graph, graph.loops[header])
        if not moved:
            continue
        home = existing_preheader(graph, header)
        if home is None:
            home = add_preheader(function, graph, header)
            graph = Graph(function)
        home["code"].extend(moved)


def take_invariants(graph: Graph, loop: set[str]) -> list[Form]:
    """Removes a loop's pure invariants, and gives them, each after those it uses."""
    blocks = [graph.blocks[label] for label in graph.order if label in loop]
    inside = {temp for block in blocks for temp in assigned(block)}
    moved: list[Form] = []
    for block in blocks:
        kept: list[Form] = []
        for inst in block["code"]:
            if is_pure(inst) and inside.isdisjoint(temporaries(inst["value"])):
                inside.remove(inst["dest"])
                moved.append(inst)
            else:
                kept.append(inst)
        block["code"] = kept
    return moved


def existing_preheader(graph: Graph, header: str) -> Form | None:
    """The one block that enters a loop, unless it repeats in a neighbouring loop."""
    entries = graph.predecessors[header] - graph.loops[header]
    if len(entries) != 1:
        return None
    (entry,) = entries
    if any(entry in loop and header not in loop for loop in graph.loops.values()):
        return None
    return graph.blocks[entry]


def fresh(stem: str, taken: set[str]) -> str:
    """A name that is not yet taken, and from now on is."""
    name = next(f"{stem}.{n}" for n in count(1) if f"{stem}.{n}" not in taken)
    taken.add(name)
    return name


def add_preheader(function: Form, graph: Graph, header: str) -> Form:
    """Makes a block that takes over the edges that enter a loop."""
    blocks = function["blocks"]
    taken = set(temporaries(function["parameters"])).union(*map(assigned, blocks))
    parameters = [
        {"temp": fresh("%entering", taken), "ty": parameter["ty"]}
        for parameter in graph.blocks[header]["parameters"]
    ]
    arguments = [{"form": "temp", "temp": p["temp"]} for p in parameters]
    preheader: Form = {
        "label": fresh("preheader", set(graph.blocks)),
        "parameters": parameters,
        "code": [],
        "exit": {"form": "jump", "target": {"label": header, "arguments": arguments}},
    }
    for entry in graph.predecessors[header] - graph.loops[header]:
        for target in targets(graph.blocks[entry]):
            if target["label"] == header:
                target["label"] = preheader["label"]
    blocks.insert(blocks.index(graph.blocks[header]), preheader)
    return preheader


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
    print(json.dumps({**snapshot, "after": "hoist", "program": program}, indent=1))


if __name__ == "__main__":
    main()
