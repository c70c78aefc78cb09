"""What x86 instructions read and write, and where blocks lead.

x86_tables.py has the facts, and the registers of the calling convention.
"""

from collections.abc import Mapping
from typing import Any

from . import walk
from .x86_tables import EFFECTS


def is_virtual(register: str) -> bool:
    """`%n` is a virtual register for an integer, and `~x` one for a float."""
    return register.startswith(("%", "~"))


def uses(inst: Mapping[str, Any]) -> list[str]:
    """The registers that an instruction or an exit reads, named or not, each once."""
    if _is_exit(inst):
        return _registers_in(inst.get("result"))
    read, written, implicit, _ = EFFECTS[inst["form"], inst.get("op", "")]
    # To write to memory is to read the registers of its address.
    addresses = [member for member in written if _is_memory(inst[member])]
    named = [name for member in (*read, *addresses) for name in _registers_in(inst[member])]
    return list(dict.fromkeys([*named, *implicit]))


def defs(inst: Mapping[str, Any]) -> list[str]:
    """The registers that it writes, named or not. A call clobbers the caller-saved ones."""
    if _is_exit(inst):
        return []
    _, written, _, implicit = EFFECTS[inst["form"], inst.get("op", "")]
    operands = [inst[member] for member in written if not _is_memory(inst[member])]
    named = [name for operand in operands for name in _registers_in(operand)]
    return list(dict.fromkeys([*named, *implicit]))


def successors(block: Mapping[str, Any]) -> list[str]:
    """The labels of the blocks that may come next, each once, by side exits too."""
    labels = [inst["label"] for inst in block["code"] if inst["form"] == "jump-if"]
    end = block["exit"]
    labels += [end[member] for member in ("label", "then", "otherwise") if member in end]
    return list(dict.fromkeys(labels))


def _is_exit(inst: Mapping[str, Any]) -> bool:
    return inst["form"] in ("jump", "branch", "return", "fail", "unreachable")


def _is_memory(operand: object) -> bool:
    return isinstance(operand, dict) and operand["form"] == "memory"


def _registers_in(part: object) -> list[str]:
    """Of a register, a list of them, an operand or a callee."""
    if isinstance(part, str):
        return [part]
    if isinstance(part, list):
        return part
    return [form[key] for form in walk(part) for key in ("register", "address") if key in form]
