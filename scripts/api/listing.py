"""Compares the API of this tree with the listing of what has been released.

A line of the listing is a public name, and the facts about it that a program may rely on. A fact
must stay true, and new ones are free. So what may not grow is one fact: all the variants of an
exhaustive enum, or all the fields of a struct that others can build.
"""

import argparse
import sys
from collections import defaultdict
from collections.abc import Iterable
from pathlib import Path

import python_api
import rust_api

LISTING = Path(__file__).with_name("released.txt")
SEPARATOR = " | "

Listing = defaultdict[str, list[str]]


def read(path: Path) -> Listing:
    rows = (line.split(SEPARATOR) for line in path.read_text("utf-8").splitlines())
    return defaultdict(list, {name: facts for name, *facts in rows})


def write(path: Path, listing: Listing) -> None:
    rows = ([name, *sorted(facts)] for name, facts in sorted(listing.items()))
    path.write_text("".join(SEPARATOR.join(row) + "\n" for row in rows), "utf-8")


def extend(listing: Listing, facts: Iterable[tuple[str, str]]) -> Listing:
    for name, fact in facts:
        if fact not in listing[name]:
            listing[name].append(fact)
    return listing


def holds(fact: str, facts: list[str]) -> bool:
    """What a caller or an implementer must supply may shrink. Any other fact must be there."""
    if not fact.startswith("requires"):
        return fact in facts
    allowed = set(fact.split())
    return any(other.startswith("requires") and allowed >= set(other.split()) for other in facts)


def breaks(released: Listing, today: Listing) -> list[str]:
    found = []
    for name, facts in released.items():
        if name not in today:
            found.append(f"{name} is gone")
        elif lost := [fact for fact in facts if not holds(fact, today[name])]:
            found.append(f"{name} has lost: {SEPARATOR.join(lost)}")
            if new := [fact for fact in today[name] if fact not in facts]:
                found[-1] += f"\n    and gained: {SEPARATOR.join(new)}"
    return found


def main() -> None:
    parser = argparse.ArgumentParser(prog="check-released-api")
    parser.add_argument("--record", action="store_true", help="add what is new to the listing")
    record = parser.parse_args().record

    released = read(LISTING)
    facts = [*rust_api.facts(rust_api.document(), released), *python_api.facts("spmtop")]
    if found := breaks(released, extend(defaultdict(list), facts)):
        sys.exit("\n".join([*found, f"error: {len(found)} released names have changed"]))
    print(f"all {len(released)} released names are intact")
    if record:
        write(LISTING, extend(released, facts))


if __name__ == "__main__":
    main()
