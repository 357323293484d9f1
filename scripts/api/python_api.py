"""The facts of a Python package's API: its names, and the calls that its functions accept."""

import enum
import importlib
import inspect
import itertools
import types
import typing
from collections.abc import Callable, Iterator

Parameter = inspect.Parameter

NARROWER = {"SupportsIndex": ["int"], "SupportsFloat": ["int", "float"]}


def facts(package: str) -> Iterator[tuple[str, str]]:
    module = importlib.import_module(package)
    for name in module.__all__:
        yield from _describe(f"{package}.{name}", getattr(module, name))


def _describe(name: str, value: object) -> Iterator[tuple[str, str]]:
    if inspect.isfunction(value):
        yield from _signature(name, value)
    elif isinstance(value, enum.Enum):
        yield name, f"= {value.value!r}"
    elif isinstance(value, type):
        yield from ((name, f"is {base.__name__}") for base in value.__mro__ if _is_public(base))
        for member, content in _members(value).items():
            yield from _describe(f"{name}.{member}", content)
    else:
        yield name, "attribute"


def _is_public(base: type) -> bool:
    return base is not object and not base.__name__.startswith("_")


def _members(cls: type) -> dict[str, object]:
    """What the package gives the class: public members, fields, and methods such as `__init__`."""
    members: dict[str, object] = {}
    for base in reversed(cls.__mro__):
        if base.__module__.split(".")[0] == cls.__module__.split(".")[0]:
            members |= dict.fromkeys(inspect.get_annotations(base))
            members |= {name: getattr(base, name, None) for name in vars(base)}
    # A constructor that takes an object of the extension module is for the package alone.
    if "_native." in str(getattr(members.get("__init__"), "__annotations__", "")):
        del members["__init__"]
    protocols = ("__init__", "__iter__", "__len__", "_repr_svg_")
    return {name: value for name, value in members.items() if name[0] != "_" or name in protocols}


def _signature(name: str, function: Callable[..., object]) -> Iterator[tuple[str, str]]:
    hints = typing.get_type_hints(function)
    required = []
    for position, parameter in enumerate(inspect.signature(function).parameters.values()):
        subject = f"{name}({parameter.name})"
        if parameter.name == "self":
            continue
        if parameter.kind in (Parameter.VAR_POSITIONAL, Parameter.VAR_KEYWORD):
            yield name, parameter.kind.description
            continue
        if parameter.kind != Parameter.POSITIONAL_ONLY:
            yield subject, "keyword"
        if parameter.kind != Parameter.KEYWORD_ONLY:
            yield subject, f"position {position}"
        if parameter.default is Parameter.empty:
            required.append(parameter.name)
        else:
            yield subject, f"= {parameter.default!r}"
        yield from ((subject, kind) for kind in _alternatives(hints[parameter.name]))
    yield name, " ".join(["requires", *required])


def _alternatives(hint: object) -> list[str]:
    """A hint with its unions multiplied out, so that a wider hint has all of them and more."""
    origin, arguments = typing.get_origin(hint), typing.get_args(hint)
    if origin in (typing.Union, types.UnionType):
        return [kind for argument in arguments for kind in _alternatives(argument)]
    # A list of the words that were always the only valid ones refuses no call that worked.
    if origin is typing.Literal:
        return [kind for word in arguments for kind in (type(word).__name__, repr(word))]
    name: str = getattr(origin or hint, "__name__", repr(hint))
    # The arguments of NumPy's array types differ between its versions.
    if not arguments or name == "ndarray":
        return [name, *NARROWER.get(name, [])]
    choices = itertools.product(*map(_alternatives, arguments))
    return [f"{name}[{', '.join(choice)}]" for choice in choices]
