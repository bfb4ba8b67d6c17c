"""Holds the package to the list of what programs may rely on."""

import inspect
from collections.abc import Callable, Iterator

from samples import ROOT

import trinitydb


def parameters(name: str, function: Callable[..., object]) -> Iterator[str]:
    for place, parameter in enumerate(inspect.signature(function).parameters.values()):
        if parameter.kind is parameter.KEYWORD_ONLY:
            yield f"python {name} takes {parameter.name}="
        elif parameter.kind is not parameter.VAR_KEYWORD and parameter.name != "self":
            yield f"python {name} takes {parameter.name} at {place}"


def interface() -> Iterator[str]:
    for name in trinitydb.__all__:
        yield f"python {name}"
    for function in (trinitydb.open, trinitydb.setup):
        yield from parameters(function.__name__, function)
    for name, method in inspect.getmembers(trinitydb.Database, inspect.isfunction):
        if not name.startswith("_"):
            yield f"python Database.{name}"
            yield from parameters(f"Database.{name}", method)
    for keywords in (trinitydb.Filters, trinitydb.Reading):
        for name in keywords.__annotations__:
            yield f"python {keywords.__name__} has {name}"


def test_nothing_released_is_gone_and_nothing_new_is_unlisted() -> None:
    lines = (ROOT / "infra-tests/released-interface.txt").read_text().splitlines()
    assert set(interface()) == {line for line in lines if line.startswith("python ")}
