"""The pass `{{pass}}`. The handout, README.md, says what it must do."""

import json
import sys
from collections.abc import Callable
from typing import Any

Form = dict[str, Any]


def transform(program: Form, options: Form) -> Form:
    """Gives the program as it is after the pass.

    `options` is the snapshot's header: `options.get("unchecked")`, for example.
    """
    raise NotImplementedError("write `{{pass}}` in `transform`, in my_pass.py")


def rewrite(tree: Any, change: Callable[[Form], Any]) -> Any:
    """Copies a tree, and calls `change` on each form in it, the innermost first.

    `change` gives the form's replacement, or the form itself. If it gives a list
    for an item of a list, as for a statement in a block, that is spliced in.
    """
    if isinstance(tree, dict):
        return change({key: rewrite(part, change) for key, part in tree.items()})
    if isinstance(tree, list):
        items = [rewrite(item, change) for item in tree]
        return [x for item in items for x in (item if isinstance(item, list) else [item])]
    return tree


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
    print(json.dumps({**snapshot, "after": "{{pass}}", "program": program}))


if __name__ == "__main__":
    main()
