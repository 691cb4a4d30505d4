"""Fill in and check a configuration."""

import math
from contextlib import suppress
from pathlib import Path
from typing import Any

import yaml
from jsonschema import Draft202012Validator, ValidationError

from nfcce.errors import InputError, suggestion
from nfcce.methods.parameters import ALLOWED
from nfcce.methods.registry import METHODS

Config = dict[str, Any]

SET_ELSEWHERE = {"n_modules": "k", "random_state": "seed", "n_jobs": "threads"}
KINDS = {"integer": "a whole number", "number": "a number", "string": "text", "array": "a list"}
KINDS |= {"object": "a mapping of keys to values", "boolean": "true or false", "null": "null"}


def read_yaml(path: Path) -> Config:
    return yaml.safe_load(path.read_text(encoding="utf-8"))


def complete(given: Config, root: Path) -> Config:
    """Fill in the defaults of the workflow at `root`, and check the result against its schema."""
    schema = read_yaml(root / "workflow/schemas/config.schema.yaml")
    defaults = read_yaml(root / "config/config.yaml")
    config = _coerce(_merge(defaults, given), schema, schema["$defs"])
    for error in Draft202012Validator(schema).iter_errors(config):
        raise _reworded(error)
    for key in ("methods", "options"):
        for name in config[key]:
            if name not in METHODS:
                raise bad_key(key, f"there is no method '{name}'. {suggestion(name, METHODS)}")
    for method, options in config["options"].items():
        for name, value in options.items():
            check_option(f"options.{method}.{name}", method, name, value)
        config["options"][method] = {name: x for name, x in options.items() if x is not None}
    return config


def bad_key(key: str, message: str) -> InputError:
    return InputError(f"config key '{key}': {message}")


def check_option(key: str, method: str, name: str, value: Any) -> None:
    """Refuse a method's bad option now, and not in a job that has waited hours in a queue."""
    known = [x for x in METHODS[method].parameters if x not in SET_ELSEWHERE]
    if name in SET_ELSEWHERE:
        raise bad_key(key, f"set it with the top-level key '{SET_ELSEWHERE[name]}'.")
    if name not in known:
        raise bad_key(key, f"{method} has no such parameter. {suggestion(name, known)}")
    if value is not None and not ALLOWED[name].accepts(value):
        raise bad_key(key, f"it must be {ALLOWED[name].description}, not {value!r}.")


def _merge(defaults: Any, given: Any) -> Any:
    if not (isinstance(defaults, dict) and isinstance(given, dict)):
        return defaults if given is None else given
    return {key: _merge(defaults.get(key), given.get(key)) for key in defaults | given}


def _coerce(value: Any, schema: Config, definitions: Config) -> Any:
    """Convert values to the schema's types.

    `--config` makes text of every number inside a list or a mapping, and people write one item
    in place of a list.
    """
    if "$ref" in schema:
        schema = definitions[schema["$ref"].split("/")[-1]]
    kinds = _kinds(schema)
    if (kinds == ["array"] and value is not None) or ("array" in kinds and isinstance(value, list)):
        items = value if isinstance(value, list) else [value]
        return [_coerce(item, schema.get("items", {}), definitions) for item in items]
    if isinstance(value, dict):
        known, other = schema.get("properties", {}), schema.get("additionalProperties") or {}
        return {str(k): _coerce(v, known.get(k, other), definitions) for k, v in value.items()}
    if isinstance(value, float) and not math.isfinite(value):
        return str(value)  # No range check would catch NaN, but the type check catches this.
    if isinstance(value, float) and kinds == ["integer"] and value.is_integer():
        return int(value)
    if type(value) is int and kinds == ["string"]:
        return str(value)
    if isinstance(value, str):
        if "boolean" in kinds and value.lower() in ("true", "false"):
            return value.lower() == "true"
        if "integer" in kinds or "number" in kinds:
            with suppress(ValueError):
                return int(value)
        if "number" in kinds:
            with suppress(ValueError):
                return float(value) if math.isfinite(float(value)) else value
    return value


def _kinds(schema: Any) -> list[str]:
    kinds = schema.get("type", [])
    return [kinds] if isinstance(kinds, str) else kinds


def _reworded(error: ValidationError) -> InputError:
    """Turn the schema's complaint into a message that names the key."""
    steps = (f"[{step}]" if isinstance(step, int) else f".{step}" for step in error.absolute_path)
    key, value = "".join(steps).lstrip("."), error.instance
    schema: Any = error.schema
    match str(error.validator):
        case "additionalProperties":
            name = next(name for name in value if name not in schema["properties"])
            hint = suggestion(name, schema["properties"])
            return bad_key(f"{key}.{name}".lstrip("."), f"there is no such key. {hint}")
        case "type":
            kinds = " or ".join(KINDS[kind] for kind in _kinds(schema))
            return bad_key(key, f"it must be {kinds}, not {value!r}.")
        case "pattern":
            return bad_key(key, f"{value!r} is not {schema['description']}.")
    return bad_key(key, f"{error.message}.")
