"""The simplest right allocator: every virtual register lives in memory.

Each instruction loads what it reads into scratch registers, and stores what it writes.
"""

import json
import sys
from typing import Any

Form = dict[str, Any]

# No instruction has a special job for these, and none names more than three registers.
SCRATCH = {"%": ["rbx", "r12", "r13"], "~": ["xmm13", "xmm14", "xmm15"]}

ONLY_READ = ("cmp", "test", "fcmp", "div", "idiv", "push")
ONLY_WRITE = ("mov", "lea", "fmov", "fsqrt", "cvt", "pop")


def substitute(tree: Any, homes: dict[str, str], seen: list[str]) -> Any:
    """Puts a scratch register for each virtual one, and notes those in `seen`."""
    if isinstance(tree, dict):
        return {key: substitute(part, homes, seen) for key, part in tree.items()}
    if not (isinstance(tree, str) and tree[:1] in SCRATCH):
        return tree
    if tree not in homes:
        homes[tree] = next(it for it in SCRATCH[tree[0]] if it not in homes.values())
    seen.append(tree)
    return homes[tree]


def destination(instruction: Form) -> str | None:
    """The virtual register that it writes, if any."""
    operand = instruction.get("dest", instruction.get("operand"))
    if isinstance(operand, dict):
        operand = operand["register"] if operand["form"] == "reg" else None
    is_written = instruction.get("op") not in ONLY_READ
    return operand if operand and operand[0] in SCRATCH and is_written else None


def allocate(instruction: Form) -> list[Form]:
    homes: dict[str, str] = {}
    reads: list[str] = []
    real = substitute(instruction, homes, reads)
    written = destination(instruction)
    overwrites = instruction["form"] in ("move", "set")
    if written and (overwrites or instruction.get("op", "").startswith(ONLY_WRITE)):
        reads.remove(written)

    def places(name: str) -> list[Form]:
        return [{"form": "reg", "register": homes[name]}, {"form": "spill", "name": name[1:]}]

    def move(dest: Form, source: Form) -> Form:
        return {"form": "move", "dest": dest, "source": source}

    loads = [move(*places(name)) for name in dict.fromkeys(reads)]
    stores = [move(*reversed(places(written)))] if written else []
    return [*loads, real, *stores]


def main() -> None:
    program = json.load(sys.stdin)["program"]
    for function in program["functions"]:
        del function["intervals"]
        for block in function["blocks"]:
            del block["live_in"], block["loop_depth"]
            block["code"] = [new for old in block["code"] for new in allocate(old)]
    print(json.dumps(program))


if __name__ == "__main__":
    main()
