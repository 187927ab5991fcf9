"""Checks config nodes that have a `_target_`, and turns them into objects."""

import functools
import importlib
import inspect
import typing
from collections.abc import Callable, Mapping
from typing import Any

from skerry.base.errors import InputError, suggest
from skerry.components import user_code
from skerry.components.settings import coerce, spell

TARGET = "_target_"
CODE_KEYS = (TARGET, "formula", "function")
"""The keys whose values name code, which a run's fingerprint must therefore cover."""
Node = dict[str, Any]


def locate(target: str) -> Any:
    """The class or function that `package.module.name` or `file.py:name` names."""
    if user_code.is_file_target(target):
        path, name = user_code.split_target(target)
        names = vars(user_code.load(path))
        if name not in names:
            callables = [each for each in names if callable(names[each])]
            raise InputError(f"{path.name} defines no {name}. {suggest(name, callables)}")
        return names[name]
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
    except InputError:
        raise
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
    given = {name: value for name, value in node.items() if name != TARGET}
    return {TARGET: node[TARGET]} | normalise_as(component, given, key)


def normalise_as(component: type, given: Any, key: str) -> Node:
    """The same for settings whose class is known."""
    prefix = f"{key}." if key else ""
    settings = settings_of(component)
    known = [f"{prefix}{name}" for name in settings]
    if not isinstance(given, dict):
        raise InputError(f"{key}={spell(given)} is not valid. Set its keys: {', '.join(known)}.")
    for name, value in given.items():
        if name not in settings:
            remedy = suggest(f"{prefix}{name}", known, "" if known else "Remove it.")
            raise InputError(
                f"{prefix}{name}={spell(value)}: there is no key {prefix}{name}. {remedy}"
            )
    normal: Node = {}
    for name, (hint, default) in settings.items():
        if name in given:
            value = coerce(given[name], hint, f"{prefix}{name}", normalise)
            if instantiate(value) != default:
                normal[name] = value
        elif default is inspect.Parameter.empty:
            raise InputError(f"{prefix}{name} is missing. Give it a value.")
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


def map_code(node: Any, change: Callable[[str], str]) -> Any:
    """A copy of a node in which `change` has been applied to every name of code."""
    if isinstance(node, dict):
        return {
            key: change(value)
            if key in CODE_KEYS and isinstance(value, str)
            else map_code(value, change)
            for key, value in node.items()
        }
    if isinstance(node, tuple | list):
        return type(node)(map_code(item, change) for item in node)
    return node
