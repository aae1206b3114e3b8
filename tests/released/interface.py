"""The public interface as plain data, and the ways in which a later one can break a caller."""

import argparse
import dataclasses
import enum
import importlib
import inspect

from bqpgap._cli.arguments import parser

MODULES = ("bqpgap", "bqpgap.plot", "bqpgap.sampler")
SPECIAL_METHODS = ("__bool__", "_repr_html_")


def describe_module(name):
    """{dotted name: description} of all that the module exports, with the members of classes."""
    module, found = importlib.import_module(name), {}
    for export in module.__all__:
        value = getattr(module, export)
        if inspect.isclass(value):
            found |= _describe_class(export, value)
        else:
            found[export] = {"parameters": parameters(value)}
    return found


def _describe_class(name, cls):
    ours = [base for base in cls.__mro__ if base.__module__.startswith("bqpgap")]
    found = {
        name: {"bases": [base.__name__ for base in cls.__mro__[1:] if base.__name__[0] != "_"]}
    }
    if issubclass(cls, enum.Enum):
        return found | {f"{name}.{member.name}": {"value": member.value} for member in cls}
    if dataclasses.is_dataclass(cls):
        fields = [field.name for field in dataclasses.fields(cls)]
        found |= {f"{name}.{field}": {} for field in fields if not field.startswith("_")}
    for member in sorted({member for base in ours for member in vars(base)}):
        if not member.startswith("_") or member in ("__init__", *SPECIAL_METHODS):
            value = getattr(cls, member)
            found[f"{name}.{member}"] = {"parameters": parameters(value)} if callable(value) else {}
    return found


def parameters(function):
    """The name, the kind and the default of each."""
    each = inspect.signature(function).parameters.values()
    return [[p.name, p.kind.name, None if p.default is p.empty else repr(p.default)] for p in each]


def breaks(old, new):
    """A line for each difference that a caller of `old` could notice."""
    for name, was in old.items():
        now = new.get(name)
        if now is None or now.keys() != was.keys() or now.get("value") != was.get("value"):
            yield f"{name} is gone, or is another kind of thing"
        elif lost := set(was.get("bases", ())) - set(now.get("bases", ())):
            yield f"{name} no longer derives from {sorted(lost)}"
        elif "parameters" in was:
            yield from _parameter_breaks(name, was["parameters"], now["parameters"])


def _parameter_breaks(function, old, new):
    places = {name: place for place, (name, _, _) in enumerate(new)}
    for place, (name, kind, default) in enumerate(old):
        if name not in places:
            yield f"{function} has lost {name}"
            continue
        _, new_kind, new_default = new[places[name]]
        if new_kind != kind and (kind, new_kind) != ("KEYWORD_ONLY", "POSITIONAL_OR_KEYWORD"):
            yield f"{function} takes {name} in another way"
        elif kind.startswith("POSITIONAL") and places[name] != place:
            yield f"{function} has moved {name}"
        elif default not in (None, new_default):
            yield f"{function} has another default for {name}"
    known = {name for name, _, _ in old}
    for name, kind, default in new:
        if name not in known and default is None and not kind.startswith("VAR"):
            yield f"{function} now needs {name}"


def describe_commands():
    """{command: {flag: description}}, with "" for the program itself."""
    top = parser()
    (commands,) = (a for a in top._actions if isinstance(a, argparse._SubParsersAction))
    return {name: _flags(command) for name, command in {"": top, **commands.choices}.items()}


def _flags(command):
    return {
        flag: {
            "takes": [action.nargs, action.const, action.default, action.required],
            "choices": action.choices and list(action.choices),
        }
        for action in command._actions
        for flag in action.option_strings or [action.dest]
    }


def flag_breaks(old, new):
    """The same for the flags of one command, which may be shortened to any unique prefix."""
    for flag, was in old.items():
        now = new.get(flag)
        if now is None or now["takes"] != was["takes"]:
            yield f"{flag} is gone, or takes something else"
        elif now["choices"] and not set(was["choices"] or [None]) <= set(now["choices"]):
            yield f"{flag} has lost a choice"
        for prefix in (flag[:end] for end in range(3, len(flag)) if flag.startswith("--")):
            if _matches(prefix, old) == [flag] != _matches(prefix, new):
                yield f"{prefix} no longer stands for {flag}"
    yield from (f"{flag} is now needed" for flag in new.keys() - old if new[flag]["takes"][-1])


def _matches(prefix, flags):
    return [flag for flag in flags if flag.startswith(prefix)]
