"""Resolves `${...}` with OmegaConf, once for each distinct set of inputs."""

import functools
import json
import re
from typing import Any

from omegaconf import OmegaConf
from omegaconf.errors import OmegaConfBaseException

from skerry.base.errors import InputError
from skerry.planning.arithmetic import calculate
from skerry.planning.composition import Config

OmegaConf.register_new_resolver("calc", calculate, replace=True)
_TOP_KEY = re.compile(r"\$\{\s*(\w+)[.\[\s}]")


def resolve(config: Config) -> Config:
    """The config with every interpolation replaced by its value."""
    texts = {key: json.dumps(node) for key, node in config.items()}
    resolved = dict(config)
    for key, text in texts.items():
        if "${" in text:
            needed = [key]
            for each in needed:
                referred = set(_TOP_KEY.findall(texts[each])) & texts.keys()
                needed += sorted(referred.difference(needed))
            inputs = tuple((each, texts[each]) for each in needed)
            # The environment may change between two plans of one process.
            resolver = _resolve_first.__wrapped__ if "oc.env" in text else _resolve_first
            resolved[key] = resolver(inputs)
    return resolved


@functools.lru_cache(maxsize=4096)
def _resolve_first(nodes: tuple[tuple[str, str], ...]) -> Any:
    key = nodes[0][0]
    try:
        value = OmegaConf.create({name: json.loads(text) for name, text in nodes})[key]
        return OmegaConf.to_container(value, resolve=True) if OmegaConf.is_config(value) else value
    except (OmegaConfBaseException, RecursionError) as error:
        reason = str(error).partition("\n")[0]
        raise InputError(
            f"{getattr(error, 'full_key', None) or key} cannot be worked out: {reason}. "
            "Refer to a key as ${dim}, and calculate as ${calc:20 * ${dim}}."
        ) from None
