"""`liveness`, as the my_pass.py of a student who uses the starter's types and helpers."""

import json
import sys
from typing import cast

from dana_ir import after, before, x86


def virtuals(registers: list[str]) -> set[str]:
    return {register for register in registers if x86.is_virtual(register)}


def live_out(block: after.Block, live_in: dict[str, set[str]]) -> set[str]:
    return {register for label in x86.successors(block) for register in live_in[label]}


def solve(function: after.Function) -> dict[str, set[str]]:
    live_in: dict[str, set[str]] = {block["label"]: set() for block in function["blocks"]}
    is_changed = True
    while is_changed:
        is_changed = False
        for block in reversed(function["blocks"]):
            live = live_out(block, live_in)
            for inst in reversed(block["code"]):
                live = virtuals(x86.uses(inst)) | (live - virtuals(x86.defs(inst)))
            is_changed |= live != live_in[block["label"]]
            live_in[block["label"]] = live
    return live_in


def annotate(function: after.Function) -> None:
    live_in = solve(function)
    ranges: dict[str, list[after.Range]] = {}
    position = 2
    for block in function["blocks"]:
        start = position
        written: dict[str, int] = {}
        pieces: list[tuple[str, int, int]] = []
        for inst in block["code"]:
            inst["position"] = position
            for register in sorted(virtuals(x86.uses(inst))):
                pieces.append((register, written.get(register, start), position + 1))
            for register in sorted(virtuals(x86.defs(inst))):
                written[register] = position + 1
                pieces.append((register, position + 1, position + 2))
            position += 2
        block["position"] = position
        position += 2
        for register in sorted(live_out(block, live_in)):
            pieces.append((register, written.get(register, start), position))
        for register, first, end in pieces:
            ranges.setdefault(register, []).append({"from": first, "to": end})
        block["live_in"] = sorted(live_in[block["label"]])
        block["loop_depth"] = 0
    function["intervals"] = [{"register": name, "ranges": own} for name, own in ranges.items()]


def transform(program: before.Program) -> after.Program:
    result = cast(after.Program, program)
    for function in result["functions"]:
        annotate(function)
    return result


if __name__ == "__main__":
    print(json.dumps({"program": transform(json.load(sys.stdin)["program"])}))
