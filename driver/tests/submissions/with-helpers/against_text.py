"""Checks the helpers on a program, against the compiler's own text of it. Run it in a `select` starter."""

import json
import re
import subprocess
import sys
from typing import Any

from dana_ir import Names, cfg, walk, x86


def dump(after: str, *options: str) -> str:
    command = ["dana-driver", "-O", f"--dump-after={after}", sys.argv[1], *options]
    return subprocess.run(command, capture_output=True, text=True, check=True).stdout


def blocks(after: str) -> list[tuple[Any, list[str]]]:
    """Each block as JSON, with the lines of its instructions and its exit."""
    program = json.loads(dump(after, "--format", "json"))["program"]
    texts = re.findall(r"^\S.*:(?: +@\d+)?\n((?:  .*\n)+)", dump(after), re.MULTILINE)
    forms = [block for function in program["functions"] for block in function["blocks"]]
    return list(zip(forms, [text.splitlines() for text in texts], strict=True))


for stage in ("cfg", "ssa", "leave-ssa"):
    for block, lines in blocks(stage):
        for inst, line in zip([*block["code"], block["exit"]], lines, strict=True):
            written = re.findall(r"^  (%[\w.]+):", line)
            read = re.findall(r"%[\w.]+", line)[len(written) :]
            assert (cfg.defs(inst), set(cfg.uses(inst))) == (written, set(read)), line
        labels = re.findall(r"(?:jump|then|else) ([\w.]+)", lines[-1])
        assert cfg.successors(block) == list(dict.fromkeys(labels)), lines

seen = set()
for block, lines in blocks("traps"):
    labels = re.findall(r"(?:jmp|  j\.\w+|branch\.\w+|else) ([\w.]+)", "\n".join(lines))
    assert x86.successors(block) == list(dict.fromkeys(labels)), lines
    for inst in [*block["code"], block["exit"]]:
        uses = set(x86.uses(inst))
        defs = set(x86.defs(inst))
        kind = inst.get("op", inst["form"])
        seen.add(kind)
        if kind in ("div", "idiv"):
            assert uses >= {"rax", "rdx"} and defs == {"rax", "rdx"}, inst
        elif kind == "cdq":
            assert (uses, defs) == ({"rax"}, {"rdx"}), inst
        elif kind == "call":
            assert uses == set(inst["arguments"]), inst
            assert defs >= {"rax", "r11", "xmm15"} and not defs & {"rbx", "rsp"}, inst
        elif kind == "return":
            assert uses == {inst["result"]} - {None}, inst
assert seen >= {"idiv", "cdq", "call", "return", "jump-if"}, seen

tree = {"form": "a", "parts": [{"form": "b", "temp": "~n.1"}], "names": ["n.2"]}
assert [form["form"] for form in walk(tree)] == ["a", "b"] and len(list(walk(tree, "b"))) == 1
names = Names(tree)
assert [names.fresh(hint) for hint in ("%n", "n.3", "loop")] == ["%n.3", "n.4", "loop.1"]
