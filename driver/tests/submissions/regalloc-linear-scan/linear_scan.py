"""The pass `regalloc`: linear scan, with splitting and spilling. A model wrote it from the handout alone.

`Scan` cuts each interval into pieces, and puts each piece in a register or in
memory. `Rewriter` then replaces the virtual registers, and joins the pieces
with moves. Intervals are cut only at even positions: between instructions.
"""

from __future__ import annotations

import heapq
import itertools
import json
import sys
from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any

Form = dict[str, Any]
Range = tuple[int, int]
# A place is a real register, or the name of a virtual one for its spill slot.
Place = str

CALLER_SAVED = ("rax", "rcx", "rdx", "rsi", "rdi", "r8", "r9", "r10", "r11")
# Kept free for spilled operands, of which an instruction has at most three.
SCRATCH = ("r10", "r11", "r15")
REGISTERS = (
    *("rax", "rcx", "rdx", "rsi", "rdi", "r8", "r9"),
    *("rbx", "rbp", "r12", "r13", "r14"),
)
ONLY_WRITE = {"mov", "movzx8", "movzx16", "movsx8", "movsx16", "movsx32", "lea"}
ONLY_READ = {"cmp", "test", "div", "idiv", "push"}
NEVER = sys.maxsize


def is_virtual(name: str) -> bool:
    return name.startswith("%")


def register_of(operand: Form) -> str | None:
    """Gives the register that an operand is, if it is one."""
    return str(operand["register"]) if operand["form"] == "reg" else None


def registers_in(operand: Form) -> list[str]:
    """Gives the registers that an operand is, or has in its address."""
    parts = [operand, operand.get("base"), operand.get("index")]
    return [part["register"] for part in parts if part and "register" in part]


def effects(inst: Form) -> tuple[list[str], list[str]]:
    """Gives the registers that an instruction reads, and those that it writes."""
    kind, op = inst["form"], inst.get("op")
    if kind == "call":
        callee = inst["callee"]
        target = [callee["address"]] if callee["form"] == "indirect" else []
        return [*(inst["arguments"] or []), *target], list(CALLER_SAVED)
    if kind == "cdq":
        return ["rax"], ["rdx"]
    if kind == "set":
        return [], [inst["dest"]]
    if kind == "cmov":
        return [inst["dest"], *registers_in(inst["source"])], [inst["dest"]]
    if kind == "fail-if":
        return [], []

    first = inst["operand"] if kind == "unary" else inst["dest"]
    reads = [] if kind == "unary" else registers_in(inst["source"])
    if op in ("div", "idiv"):
        return [*registers_in(first), "rax", "rdx"], ["rax", "rdx"]
    dest = register_of(first)
    if dest is None or op in ONLY_READ:
        return reads + registers_in(first), []
    if op == "xor" and first == inst["source"]:
        return [], [dest]  # Zeroing does not depend on the old value.
    if kind == "move" or op in ONLY_WRITE:
        return reads, [dest]
    return [*reads, dest], [dest]


def fixed_ranges(function: Form) -> dict[str, list[Range]]:
    """Gives the positions at which the input itself keeps real registers busy."""
    busy: dict[str, list[Range]] = defaultdict(list)
    for parameter in function["parameters"] or []:
        busy[parameter].append((0, 1))

    def read(register: str, position: int) -> None:
        if not is_virtual(register):
            busy[register][-1] = (busy[register][-1][0], position + 1)

    for block in function["blocks"]:
        for inst in block["code"]:
            position = inst["position"]
            reads, writes = effects(inst)
            for register in reads:
                read(register, position)
            for register in writes:
                if not is_virtual(register):
                    busy[register].append((position + 1, position + 2))
        if block["exit"].get("result"):
            read(block["exit"]["result"], block["position"])
    return busy


def first_overlap(ranges: list[Range], others: list[Range]) -> int:
    """Gives the first position in both sorted lists of ranges, or NEVER."""
    for start, end in ranges:
        index = bisect_right(others, start, key=lambda other: other[1])
        if index == len(others):
            break
        if others[index][0] < end:
            return max(start, others[index][0])
    return NEVER


def boundary(position: int) -> int:
    """Gives the position at which the instruction around `position` begins."""
    return position - position % 2


@dataclass(eq=False)
class Piece:
    """A part of an interval that stays in one place."""

    value: str
    ranges: list[Range]
    register: str | None = None

    @property
    def start(self) -> int:
        return self.ranges[0][0]

    @property
    def end(self) -> int:
        return self.ranges[-1][1]

    @property
    def place(self) -> Place:
        return self.register or self.value


class Scan:
    """Linear scan over the intervals of one function."""

    def __init__(self, function: Form) -> None:
        self.fixed = fixed_ranges(function)
        self.pieces: dict[str, list[Piece]] = {}
        self.holders: dict[str, list[Piece]] = {r: [] for r in REGISTERS}
        self.queue: list[tuple[int, int, Piece]] = []
        self.tickets = itertools.count()
        self.hints: dict[str, list[str]] = defaultdict(list)
        self.last_register: dict[str, str] = {r: r for r in REGISTERS}
        # For each value, where it is used, and the running total of the weights.
        self.uses: dict[str, list[int]] = defaultdict(list)
        self.totals: dict[str, list[int]] = defaultdict(lambda: [0])

        for block in function["blocks"]:
            for inst in block["code"]:
                self.note_uses(inst, 10 ** (block.get("loop_depth") or 0))
        for interval in function.get("intervals") or []:
            ranges = sorted((r["from"], r["to"]) for r in interval["ranges"])
            if ranges:
                piece = Piece(interval["register"], ranges)
                self.pieces[piece.value] = [piece]
                self.enqueue(piece)

    def note_uses(self, inst: Form, weight: int) -> None:
        reads, writes = effects(inst)
        for value in filter(is_virtual, {*reads, *writes}):
            self.uses[value].append(inst["position"])
            self.totals[value].append(self.totals[value][-1] + weight)
        if inst["form"] == "move" and reads and writes:
            self.hints[reads[0]].append(writes[0])
            self.hints[writes[0]].append(reads[0])

    def enqueue(self, piece: Piece) -> None:
        heapq.heappush(self.queue, (piece.start, next(self.tickets), piece))

    def run(self) -> dict[str, list[Piece]]:
        """Gives the pieces of each value, in order, with their places."""
        while self.queue:
            position, _, piece = heapq.heappop(self.queue)
            for holders in self.holders.values():
                holders[:] = [holder for holder in holders if holder.end > position]
            if not self.take_free_register(piece):
                self.evict_or_spill(piece)
        for pieces in self.pieces.values():
            pieces.sort(key=lambda piece: piece.start)
        return self.pieces

    def split(self, piece: Piece, position: int) -> Piece:
        """Cuts a piece short at a position inside it, and gives the rest."""
        ranges = piece.ranges
        piece.ranges = [(a, min(b, position)) for a, b in ranges if a < position]
        rest = Piece(piece.value, [(max(a, position), b) for a, b in ranges if b > position])
        self.pieces[piece.value].append(rest)
        return rest

    def assign(self, piece: Piece, register: str, until: int) -> None:
        """Gives a piece a register up to a position. The rest waits its turn."""
        if until < piece.end:
            self.enqueue(self.split(piece, until))
        piece.register = register
        self.holders[register].append(piece)
        self.last_register[piece.value] = register

    def limit(self, piece: Piece, register: str, rivals: list[Piece]) -> int:
        """Gives the position up to which a piece could have a register."""
        taken = [self.fixed[register], *(rival.ranges for rival in rivals)]
        return boundary(min(first_overlap(piece.ranges, ranges) for ranges in taken))

    def take_free_register(self, piece: Piece) -> bool:
        """Takes the register that stays free longest, and a hinted one if it can."""
        partners = [piece.value, *self.hints[piece.value]]
        hinted = {self.last_register.get(partner) for partner in partners}
        free = {r: self.limit(piece, r, self.holders[r]) for r in REGISTERS}
        best = max(REGISTERS, key=lambda r: (free[r], r in hinted))
        if free[best] <= piece.start:
            return False
        self.assign(piece, best, free[best])
        return True

    def weight(self, piece: Piece, position: int) -> int:
        """Counts a piece's uses from a position on, those in loops for more."""
        uses, totals = self.uses[piece.value], self.totals[piece.value]
        first = bisect_left(uses, boundary(position))
        return totals[bisect_left(uses, piece.end)] - totals[first]

    def evict_or_spill(self, piece: Piece) -> None:
        """Spills what is used least: this piece, or those in one register."""
        position = piece.start
        cheapest = self.weight(piece, position)
        choice: tuple[str, list[Piece]] | None = None
        for register, holders in self.holders.items():
            until = self.limit(piece, register, [])
            if until <= position:
                continue
            rivals = [h for h in holders if first_overlap(piece.ranges, h.ranges) < until]
            cost = sum(self.weight(rival, position) for rival in rivals)
            if cost < cheapest:
                cheapest, choice = cost, (register, rivals)
        if choice is None:
            self.spill(piece, position)
            return
        register, rivals = choice
        cut = boundary(position)
        for rival in rivals:
            self.holders[register].remove(rival)
            self.spill(self.split(rival, cut) if rival.start < cut else rival, position)
        self.assign(piece, register, self.limit(piece, register, []))

    def spill(self, piece: Piece, position: int) -> None:
        """Leaves a piece in memory until its first use after a position."""
        piece.register = None
        uses = self.uses[piece.value]
        index = bisect_right(uses, position)
        if index < len(uses) and uses[index] < piece.end:
            wanted = uses[index]
            self.enqueue(self.split(piece, wanted) if piece.start < wanted else piece)


def operand_at(place: Place) -> Form:
    if is_virtual(place):
        return {"form": "spill", "name": place[1:]}
    return {"form": "reg", "register": place}


def move(dest: Place, source: Place) -> Form:
    return {"form": "move", "dest": operand_at(dest), "source": operand_at(source)}


def parallel_moves(moves: dict[Place, Place]) -> Iterator[Form]:
    """Orders moves, given as sources by destination, that happen all at once."""
    pending = {dest: source for dest, source in moves.items() if dest != source}
    while pending:
        sources = set(pending.values())
        ready = [dest for dest in pending if dest not in sources]
        for dest in ready:
            yield move(dest, pending.pop(dest))
        if not ready:  # Only cycles are left: break one.
            dest, source = next(iter(pending.items()))
            yield move(SCRATCH[0], source)
            pending[dest] = SCRATCH[0]


def rename(tree: Any, real: Callable[[str], str]) -> Any:
    """Copies an instruction, with other registers for the virtual ones."""
    if isinstance(tree, dict):
        return {key: rename(part, real) for key, part in tree.items()}
    if isinstance(tree, str) and is_virtual(tree):
        return real(tree)
    return tree


def block_start(block: Form) -> int:
    return int((block["code"] or [block])[0]["position"])


class Rewriter:
    """Rewrites one function to follow an allocation."""

    def __init__(self, function: Form, pieces: dict[str, list[Piece]]) -> None:
        self.function = function
        self.pieces = pieces
        self.blocks: dict[str, Form] = {b["label"]: b for b in function["blocks"]}
        self.edge_blocks: list[Form] = []
        names = (f"edge.{number}" for number in itertools.count())
        self.new_labels = (name for name in names if name not in self.blocks)

        # The moves between pieces that meet, by position. Those at the start
        # of a block are left to its edges.
        self.joins: dict[int, dict[Place, Place]] = defaultdict(dict)
        starts = {block_start(block) for block in function["blocks"]}
        for parts in pieces.values():
            for before, after in itertools.pairwise(parts):
                if before.end == after.start and after.start not in starts:
                    self.joins[after.start][after.place] = before.place

    def place(self, value: str, position: int) -> Place:
        """Tells where a value is during the instruction at a position."""
        if not is_virtual(value):
            return value
        parts = self.pieces[value]
        index = bisect_right(parts, position + 1, key=lambda piece: piece.start)
        return parts[index - 1].place

    def rewrite(self) -> Form:
        blocks = [self.block(block) for block in self.function["blocks"]]
        kept = {key: part for key, part in self.function.items() if key != "intervals"}
        return {**kept, "blocks": blocks + self.edge_blocks}

    def block(self, block: Form) -> Form:
        code: list[Form] = []
        for inst in block["code"]:
            code += parallel_moves(self.joins[inst["position"]])
            code += self.instruction(inst)
        code += parallel_moves(self.joins[block["position"]])
        leave = dict(block["exit"])
        if leave["form"] == "jump":
            code += self.edge_moves(block, leave["label"])
        elif leave["form"] == "branch":
            for side in ("then", "otherwise"):
                leave[side] = self.edge_label(block, leave[side])
        return {"label": block["label"], "code": code, "exit": leave}

    def edge_moves(self, block: Form, label: str) -> list[Form]:
        """Brings the live values to where the block `label` expects them."""
        target = self.blocks[label]
        moves = {
            self.place(value, block_start(target)): self.place(value, block["position"])
            for value in target.get("live_in") or []
        }
        return list(parallel_moves(moves))

    def edge_label(self, block: Form, label: str) -> str:
        """Gives the target of a branch: a new block, if the edge needs moves."""
        code = self.edge_moves(block, label)
        if not code:
            return label
        new = next(self.new_labels)
        leave = {"form": "jump", "label": label}
        self.edge_blocks.append({"label": new, "code": code, "exit": leave})
        return new

    def instruction(self, inst: Form) -> list[Form]:
        """Rewrites an instruction, with scratch registers for spilled operands."""
        reads, writes = effects(inst)
        places = {v: self.place(v, inst["position"]) for v in reads + writes}
        if inst["form"] == "move":
            dest, source = places[writes[0]], places[reads[0]]
            if dest == source:
                return []
            if is_virtual(dest) and is_virtual(source):
                return [move(SCRATCH[0], source), move(dest, SCRATCH[0])]
            return [move(dest, source)]
        spilled = [value for value, place in places.items() if is_virtual(place)]
        places.update(zip(spilled, SCRATCH))
        return [
            *(move(places[value], value) for value in spilled if value in reads),
            rename(inst, places.__getitem__),
            *(move(value, places[value]) for value in spilled if value in writes),
        ]


def transform(program: Form, options: Form) -> Form:
    """Gives the program as it is after the pass."""
    functions = [Rewriter(f, Scan(f).run()).rewrite() for f in program["functions"]]
    return {**program, "functions": functions}


def main() -> None:
    snapshot = json.load(sys.stdin.buffer)
    program = transform(snapshot.pop("program"), snapshot)
    print(json.dumps({**snapshot, "after": "regalloc", "program": program}))


if __name__ == "__main__":
    main()
