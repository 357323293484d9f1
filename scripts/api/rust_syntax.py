"""Types and signatures of rustdoc's JSON as text, the same however the source spells them."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any, NamedTuple, TypeAlias

Json: TypeAlias = Any


class Key(NamedTuple):
    """Where an item is defined, which is the same in the file of every crate that mentions it."""

    kind: str
    path: tuple[str, ...]


def tagged(value: Json) -> tuple[str, Json]:
    """The variant of an enum, and its content."""
    return (value, None) if isinstance(value, str) else next(iter(value.items()))


@dataclass(frozen=True)
class Crate:
    json: Json

    def items(self, ids: Iterable[int]) -> list[Json]:
        return [self.json["index"][str(id)] for id in ids]

    def key(self, id: int) -> Key:
        summary = self.json["paths"][str(id)]
        return Key(summary["kind"], tuple(summary["path"]))

    def definitions(self) -> Iterator[tuple[Key, Json]]:
        for id, item in self.json["index"].items():
            if item["crate_id"] == 0 and id in self.json["paths"]:
                yield self.key(item["id"]), item


@dataclass(frozen=True)
class Syntax:
    crate: Crate
    names: Mapping[Key, str]
    self_type: str

    def within(self, self_type: str) -> "Syntax":
        return replace(self, self_type=self_type)

    def name(self, path: Json) -> str:
        """Other projects' items go without their modules, which are often private."""
        key = self.crate.key(path["id"])
        crate, name = key.path[0], key.path[-1]
        if key in self.names:
            return self.names[key]
        if crate not in ("std", "core", "alloc"):
            return f"{crate}::{name}"
        return f"{key.path[1]}::{name}" if name == "Error" else name

    def path(self, path: Json) -> str:
        return self.name(path) + self._arguments(path["args"])

    def type(self, type: Json) -> str:
        match tagged(type):
            case "generic", "Self":
                return self.self_type
            case "generic" | "primitive" | "lifetime", str(name):
                return name
            case "resolved_path", path:
                return self.path(path)
            case "tuple", members:
                return f"({self._types(members)})"
            case "slice", member:
                return f"[{self.type(member)}]"
            case "array", array:
                return f"[{self.type(array['type'])}; {array['len']}]"
            case "borrowed_ref", reference:
                words = [reference["lifetime"], reference["is_mutable"] and "mut"]
                return "&" + " ".join([*filter(None, words), self.type(reference["type"])])
            case "impl_trait", bounds:
                return f"impl {self.bounds(bounds)}"
            case "dyn_trait", dyn:
                traits = sorted(self.path(bound["trait"]) for bound in dyn["traits"])
                return "dyn " + " + ".join(filter(None, [*traits, dyn["lifetime"]]))
            case "function_pointer", pointer:
                return "fn" + self._signature(pointer["sig"])
            case "qualified_path", path:
                return f"{self.type(path['self_type'])}::{path['name']}"
            case "type", inner:
                return self.type(inner)
            case "const" | "constant", constant:
                return str(constant["expr"])
        raise NotImplementedError(f"the type {type}")

    def bounds(self, bounds: Json) -> str:
        return " + ".join(sorted(map(self._bound, bounds)))

    def generics(self, generics: Json) -> str:
        """The parameters, and then their bounds, whether written beside them or under `where`."""
        names, bounds = [], []
        for parameter in generics["params"] if generics else []:
            name, (kind, inner) = parameter["name"], tagged(parameter["kind"])
            if kind == "type" and not inner["is_synthetic"]:
                names.append(
                    f"{name} = {self.type(inner['default'])}" if inner["default"] else name
                )
                bounds += [f"{name}: {self._bound(bound)}" for bound in inner["bounds"]]
            elif kind == "const":
                names.append(f"const {name}: {self.type(inner['type'])}")
            elif kind == "lifetime":
                names.append(name)
                bounds += [f"{name}: {other}" for other in inner["outlives"]]
        for kind, inner in map(tagged, generics["where_predicates"] if generics else []):
            if kind == "bound_predicate":
                bounds += [f"{self.type(inner['type'])}: {self._bound(b)}" for b in inner["bounds"]]
            else:
                bounds += [f"{inner['lifetime']}: {other}" for other in inner["outlives"]]
        words = [
            names and f"for<{', '.join(names)}>",
            bounds and f"where {', '.join(sorted(bounds))}",
        ]
        return " ".join(word for word in words if word)

    def function(self, function: Json) -> str:
        qualifiers = [word for word in ("async", "unsafe") if function["header"][f"is_{word}"]]
        words = [*qualifiers, "fn" + self._signature(function["sig"])]
        return " ".join(filter(None, [*words, self.generics(function["generics"])]))

    def _types(self, types: Json) -> str:
        return ", ".join(map(self.type, types))

    def _signature(self, signature: Json) -> str:
        inputs = (
            (self.within("self") if name == "self" else self).type(type)
            for name, type in signature["inputs"]
        )
        return f"({', '.join(inputs)}){self._output(signature)}"

    def _output(self, signature: Json) -> str:
        return f" -> {self.type(signature['output'])}" if signature["output"] else ""

    def _bound(self, bound: Json) -> str:
        kind, inner = tagged(bound)
        if kind == "trait_bound":
            return ("?" if inner["modifier"] == "maybe" else "") + self.path(inner["trait"])
        return str(inner) if kind == "outlives" else f"use<{len(inner)} parameters>"

    def _arguments(self, arguments: Json) -> str:
        if not arguments:
            return ""
        kind, inner = tagged(arguments)
        if kind == "parenthesized":
            return f"({self._types(inner['inputs'])}){self._output(inner)}"
        words = list(map(self.type, inner["args"]))
        for constraint in inner["constraints"]:
            kind, term = tagged(constraint["binding"])
            tail = f" = {self.type(term)}" if kind == "equality" else f": {self.bounds(term)}"
            words.append(constraint["name"] + tail)
        return f"<{', '.join(words)}>" if words else ""
