"""The facts of the workspace's Rust API, from rustdoc's JSON.

An item goes by one of its public paths, and its other paths are facts. That one is the path under
which it was released, so an item may move to another crate that the first re-exports it from.
"""

import json
import os
import subprocess
import sys
from collections import defaultdict
from collections.abc import Container, Iterator
from pathlib import Path

from rust_syntax import Crate, Json, Key, Syntax, tagged

FORMAT_VERSION = 57

# Auto traits and markers that stable Rust cannot name.
UNSTABLE_TRAITS = {"Freeze", "UnsafeUnpin", "StructuralPartialEq", "TrivialClone"}

Facts = Iterator[tuple[str, str]]


def document() -> list[Path]:
    """Has rustdoc describe the library crates, and gives its files."""
    environment = os.environ | {
        "RUSTDOC": str(Path(__file__).with_name("rustdoc").resolve()),
        "RUSTDOCFLAGS": "-Zunstable-options --output-format=json",
    }
    # With the packages and features of CI's other steps, no dependency is checked again.
    command = ["cargo", "doc", "--quiet", "--workspace", "--all-features", "--lib", "--no-deps"]
    if subprocess.run(command, env=environment).returncode:
        sys.exit("error: rustdoc failed")
    command = ["cargo", "metadata", "--no-deps", "--format-version=1"]
    workspace = json.loads(subprocess.check_output(command))
    return [
        Path(workspace["target_directory"], "doc", target["name"] + ".json")
        for package in workspace["packages"]
        for target in package["targets"]
        if "lib" in target["kind"] and package["name"] != "xtask"
    ]


def facts(files: list[Path], released: Container[str]) -> Facts:
    crates = [Crate(json.loads(file.read_bytes())) for file in files]
    if any(crate.json["format_version"] != FORMAT_VERSION for crate in crates):
        print(f"warning: this expects format {FORMAT_VERSION} of rustdoc's JSON", file=sys.stderr)
    items = {key: (crate, item) for crate in crates for key, item in crate.definitions()}
    paths: defaultdict[Key, list[str]] = defaultdict(list)

    def visit(key: Key, path: str, parents: list[Key]) -> None:
        paths[key].append(path)
        if key in items and key not in parents:
            for name, child in _children(key, items):
                visit(child, f"{path}::{name}", [*parents, key])

    for crate in crates:
        root = crate.key(crate.json["root"])
        visit(root, root.path[0], [])
    for key, known in paths.items():
        own = key.path[0] + "::"
        known.sort(key=lambda p: (p not in released, not p.startswith(own), p.count("::"), p))

    names = {key: known[0] for key, known in paths.items()}
    for key, (name, *others) in paths.items():
        yield name, key.kind
        if key in items:
            crate, item = items[key]
            yield from _item(name, item, Syntax(crate, names, name))
        yield from ((name, f"also {other}") for other in others)
    for crate in crates:
        for item in crate.json["index"].values():
            if block := item["inner"].get("impl"):
                yield from _impl(block, Syntax(crate, names, "Self"))


def _children(key: Key, items: dict[Key, tuple[Crate, Json]]) -> Iterator[tuple[str, Key]]:
    """What a module defines or re-exports, with the names that it gives them."""
    crate, item = items[key]
    for child in crate.items(item["inner"].get("module", {}).get("items", [])):
        use = child["inner"].get("use")
        if not use:
            yield child["name"], crate.key(child["id"])
        elif use["is_glob"]:
            yield from _children(crate.key(use["id"]), items)
        else:
            yield use["name"], crate.key(use["id"])


def _item(name: str, item: Json, syntax: Syntax) -> Facts:
    kind, inner = tagged(item["inner"])
    is_closed = "non_exhaustive" not in item["attrs"]
    if kind == "struct_field":
        yield name, f"field {syntax.type(inner)}"
    elif kind == "function":
        yield name, syntax.function(inner)
        if inner["header"]["is_const"]:
            yield name, "const"
    elif generics := syntax.generics(inner.get("generics")):
        yield name, generics

    if kind in ("constant", "static", "assoc_const", "type_alias", "assoc_type") and inner["type"]:
        yield name, f"type {syntax.type(inner['type'])}"
    elif kind in ("struct", "variant"):
        yield from _fields(name, inner["kind"], is_closed, syntax)
    elif kind == "enum":
        yield from _variants(name, inner, is_closed, syntax)
    elif kind == "trait":
        members = syntax.crate.items(inner["items"])
        yield name, f"extends ({syntax.bounds(inner['bounds'])})"
        if not any(_seals(bound, syntax) for bound in inner["bounds"]):
            yield name, " ".join(["requires", *(m["name"] for m in members if _is_required(m))])
        if inner["is_dyn_compatible"]:
            yield name, "dyn"
        for member in members:
            yield from _item(f"{name}::{member['name']}", member, syntax.within("Self"))


def _seals(bound: Json, syntax: Syntax) -> bool:
    """Whether a supertrait has no public path, so that no other crate can implement it."""
    id = bound.get("trait_bound", {}).get("trait", {}).get("id")
    summary = syntax.crate.json["paths"].get(str(id))
    return bool(summary) and summary["crate_id"] == 0 and syntax.crate.key(id) not in syntax.names


def _is_required(member: Json) -> bool:
    kind, inner = tagged(member["inner"])
    return not inner[{"function": "has_body", "assoc_const": "value", "assoc_type": "type"}[kind]]


def _fields(name: str, shape: Json, is_closed: bool, syntax: Syntax) -> Facts:
    """The public fields of a struct or a variant, and its literal if other crates can write it."""
    kind, inner = tagged(shape)
    ids = inner if kind == "tuple" else inner["fields"] if inner else []
    is_hidden = None in ids if kind == "tuple" else inner and inner["has_stripped_fields"]
    fields = syntax.crate.items(id for id in ids if id is not None)
    for field in fields:
        yield from _item(f"{name}::{field['name']}", field, syntax)
    if is_closed and not is_hidden:
        names = ", ".join(sorted(field["name"] for field in fields))
        yield name, "unit" if inner is None else f"literal {{{names}}}"


def _variants(name: str, enum: Json, is_closed: bool, syntax: Syntax) -> Facts:
    variants = syntax.crate.items(enum["variants"])
    if is_closed and not enum["has_stripped_variants"]:
        yield name, f"exhaustive {{{', '.join(sorted(variant['name'] for variant in variants))}}}"
    # The order shows in a cast and in a comparison.
    can_cast = all(variant["inner"]["variant"]["kind"] == "plain" for variant in variants)
    traits = (block["inner"]["impl"]["trait"] for block in syntax.crate.items(enum["impls"]))
    is_ordered = any(trait and syntax.name(trait) == "PartialOrd" for trait in traits)
    if can_cast:
        yield name, "casts to an integer"
    number = -1
    for variant in variants:
        subject, given = f"{name}::{variant['name']}", variant["inner"]["variant"]["discriminant"]
        number = int(given["value"]) if given else number + 1
        yield subject, "variant"
        if can_cast or is_ordered:
            yield subject, f"= {number}"
        yield from _item(subject, variant, syntax)


def _impl(block: Json, syntax: Syntax) -> Facts:
    if block["blanket_impl"] or block["is_negative"]:
        return
    target, generics = syntax.type(block["for"]), syntax.generics(block["generics"])
    members, syntax = syntax.crate.items(block["items"]), syntax.within(target)
    if not block["trait"]:
        for member in members:
            name = f"{target}::{member['name']}"
            yield from _item(name, member, syntax)
            if generics:
                yield name, f"impl {generics}"
    elif syntax.name(block["trait"]) not in UNSTABLE_TRAITS:
        types = (
            f"{member['name']} = {syntax.type(inner['type'])}"
            for member in members
            if (inner := member["inner"].get("assoc_type"))
        )
        yield (
            target,
            " ".join(filter(None, ["impl", syntax.path(block["trait"]), *types, generics])),
        )
