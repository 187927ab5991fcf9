"""Turns a config node with a `_target_` into a checked, plain description, and that into an object."""

import functools
import importlib
import inspect
import typing
from collections.abc import Iterator, Mapping
from typing import Any

from skerry.errors import InputError, suggest
from skerry.settings import coerce

TARGET = "_target_"
Node = dict[str, Any]


def locate(target: str) -> Any:
    """The class or function that `package.module.name` names."""
    module, _, name = target.rpartition(".")
    return getattr(importlib.import_module(module), name)


@functools.cache
def settings_of(component: type) -> dict[str, tuple[Any, Any]]:
    """The type and default of each setting that a component's constructor takes."""
    hints = typing.get_type_hints(component, include_extras=True)
    if "__dataclass_fields__" not in vars(component) and inspect.isfunction(component.__init__):  # type: ignore[misc]
        hints = typing.get_type_hints(component.__init__, include_extras=True) | hints  # type: ignore[misc]
    return {
        name: (hints.get(name, Any), parameter.default)
        for name, parameter in inspect.signature(component).parameters.items()
        if parameter.kind not in (parameter.VAR_POSITIONAL, parameter.VAR_KEYWORD)
    }


def class_of(node: Mapping[str, Any], kind: type, key: str) -> type:
    """The class that a node's `_target_` names, which must be a `kind`."""
    target = node.get(TARGET)
    if not isinstance(target, str):
        raise InputError(f"{key} has no {TARGET}. Name its class, as in {TARGET}: my_file.MyClass.")
    try:
        found = locate(target)
    except (ImportError, AttributeError, ValueError) as error:
        raise InputError(
            f"{key}.{TARGET}={target} cannot be loaded ({error}). "
            "Write it as my_file.MyClass, with my_file.py in this folder or in --config-dir."
        ) from None
    if not (isinstance(found, type) and issubclass(found, kind)):
        raise InputError(f"{key}.{TARGET}={target} must name a subclass of {kind.__name__}.")
    if inspect.isabstract(found):
        missing = ", ".join(sorted(found.__abstractmethods__))  # type: ignore[attr-defined]
        raise InputError(f"{key}.{TARGET}={target} is incomplete. Give it a method: {missing}.")
    return found


def normalise(node: Mapping[str, Any], kind: type, key: str) -> Node:
    """Check a node, and return it with values in one spelling and the defaults left out.

    Leaving defaults out keeps a cell's identity when a later release adds a setting.
    """
    component = class_of(node, kind, key)
    settings = settings_of(component)
    for name in node:
        if name != TARGET and name not in settings:
            remedy = suggest(
                f"{key}.{name}",
                [f"{key}.{known}" for known in settings],
                "" if settings else "It has none.",
            )
            raise InputError(f"{key}.{name} is not a setting of {component.__name__}. {remedy}")
    normal: Node = {TARGET: node[TARGET]}
    for name, (hint, default) in settings.items():
        if name in node:
            value = coerce(node[name], hint, f"{key}.{name}", normalise)
            if instantiate(value) != default:
                normal[name] = value
        elif default is inspect.Parameter.empty:
            raise InputError(f"{key}.{name} is missing. {component.__name__} needs a value for it.")
    return normal


def instantiate(node: Any) -> Any:
    """The object that a normalised node describes."""
    if isinstance(node, tuple | list):
        return type(node)(map(instantiate, node))
    if isinstance(node, dict) and TARGET in node:
        settings = {name: instantiate(value) for name, value in node.items() if name != TARGET}
        return locate(node[TARGET])(**settings)
    return node


def build(node: Mapping[str, Any], kind: type, key: str) -> Any:
    """Check a node and instantiate it."""
    return instantiate(normalise(node, kind, key))


def code_named_in(node: Any) -> Iterator[str]:
    """The dotted names of code in a node: its targets, and settings that name skerry's kernels."""
    if isinstance(node, dict):
        for name, value in node.items():
            if isinstance(value, str) and (name == TARGET or value.startswith("skerry.")):
                yield value
            else:
                yield from code_named_in(value)
    elif isinstance(node, tuple | list):
        for item in node:
            yield from code_named_in(item)
