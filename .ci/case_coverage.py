#!/usr/bin/env python3
"""Shows the regions of a reference pass that its built-in cases never reach.

usage: .ci/case_coverage.py DRIVER [PASS...] [--lang NAME]

With no pass, it gives the figure for each. A shared pass is measured on its assignments in all five languages, unless
--lang names one. It needs llvm-profdata and llvm-cov of rustc's LLVM version on the PATH: see `rustc -vV`.
"""

import argparse
import json
import os
import re
import subprocess
import tempfile
from pathlib import Path

LANGUAGES = ["dana", "deeplingo", "donsus", "hana", "d"]
REPOSITORY = Path(__file__).resolve().parent.parent


def output_of(*words: object, given: bytes = b"", variables: dict[str, str] | None = None) -> bytes:
    command = [str(word) for word in words]
    environment = os.environ | (variables or {})
    return subprocess.run(command, input=given, env=environment, capture_output=True, check=False).stdout


def build_instrumented() -> Path:
    """The driver ends without running exit handlers, so its counters must live in the file itself."""
    target = REPOSITORY / "target/coverage"
    flags = "-Cinstrument-coverage -Cllvm-args=-runtime-counter-relocation"
    variables = {"RUSTFLAGS": flags, "LLVM_PROFILE_FILE": str(target / "build-%m.profraw")}
    command = ["cargo", "build", "--quiet", "--target-dir", str(target)]
    subprocess.run(command, cwd=REPOSITORY, env=os.environ | variables, check=True)
    return target / "debug/dana-driver"


def passes_of(driver: Path, language: str) -> list[str]:
    listing = output_of(driver, "passes", "-O", "--lang", language).decode()
    return [line.split()[0] for line in listing.splitlines()]


def inputs_of(driver: Path, name: str, language: str, scratch: Path) -> set[bytes]:
    """What the default assignment gives the pass. There is none where the language gives it no work."""
    folder = scratch / language
    output_of(driver, "assignment", "new", name, folder, "--starter", "python", "--lang", language)
    if not folder.exists():
        return set()
    pattern = r"dana-driver (.*--dump-after=\S+) cases/"
    flags = re.findall(pattern, (folder / "README.md").read_text())[0].split()
    cases = [path for path in (folder / "cases").iterdir() if path.suffix != ".input"]
    # A snapshot among the cases is already the pass's input.
    return {case.read_bytes() if case.suffix == ".ir" else output_of(driver, *flags, case) for case in cases}


def is_source_of(path: str, name: str, folders: list[str]) -> bool:
    own = f"{name.replace('-', '_')}(\\.rs$|/)"
    # Only the optimisers are sorted into groups, and the group `loops` is not the pass of that name.
    patterns = [f"{folder}/{own}" for folder in folders if folder != "optimise" or name != "loops"]
    patterns += [rf"optimise/\w+/{own}"] if "optimise" in folders else []
    return any(re.search(f"passes/src/{pattern}", path) for pattern in patterns)


def measure(driver: Path, instrumented: Path, name: str, language: str | None, is_listing: bool) -> None:
    order = passes_of(driver, language or "dana")
    is_front = name in order[: order.index("desugar") + 1]
    languages = [language or "dana"] if is_front or language else LANGUAGES
    folders = [f"front/{each}" for each in languages] if is_front else ["lower", "optimise", "back"]
    with tempfile.TemporaryDirectory() as temporary:
        scratch = Path(temporary)
        variables = {"LLVM_PROFILE_FILE": str(scratch / "%c%m.profraw")}
        for given in set().union(*(inputs_of(driver, name, each, scratch) for each in languages)):
            output_of(instrumented, "apply", name, given=given, variables=variables)
        output_of("llvm-profdata", "merge", "-sparse", *scratch.glob("*.profraw"), "-o", scratch / "all")
        profile = f"-instr-profile={scratch / 'all'}"
        report = output_of("llvm-cov", "export", "-skip-functions", profile, instrumented)
    if not report:
        raise SystemExit(f"no case of `{name}` ran: try `dana-driver assignment new {name} DIR`")

    regions = reached = 0
    for file in json.loads(report)["data"][0]["files"]:
        if not is_source_of(file["filename"], name, folders):
            continue
        path = Path(file["filename"])
        lines = path.read_text().splitlines()
        for line, column, count, has_count, is_start, is_gap in file["segments"]:
            if has_count and is_start and not is_gap:
                regions += 1
                reached += count > 0
                if count == 0 and is_listing:
                    print(f"{path.parent.name}/{path.name}:{line}:{column}: {lines[line - 1][column - 1 :]}")
    print(f"{'+'.join(languages) if is_front or language else 'shared':10} {name:17} {reached:5} of {regions:5} regions")


def main() -> None:
    parser = argparse.ArgumentParser(usage=__doc__)
    parser.add_argument("driver", type=Path)
    parser.add_argument("passes", nargs="*")
    parser.add_argument("--lang")
    parser.add_argument("--instrumented", type=Path, help="a driver that is built for coverage already")
    given = parser.parse_intermixed_args()
    instrumented = given.instrumented or build_instrumented()
    for name in given.passes:
        measure(given.driver, instrumented, name, given.lang, is_listing=True)
    if given.passes:
        return
    for language in [given.lang] if given.lang else LANGUAGES:
        names = [name for name in passes_of(given.driver, language) if not name[-1].isdigit()]
        front = names[: names.index("desugar") + 1]
        for name in names if language == "dana" else front:
            measure(given.driver, instrumented, name, language if name in front else given.lang, is_listing=False)


if __name__ == "__main__":
    main()
