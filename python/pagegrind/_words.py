"""Turns arguments into the words of a command. The command itself says which options it has."""

import difflib
import functools
import inspect
import numbers
import os
from collections.abc import Callable, Iterable, Mapping
from typing import TypeAlias, TypeVar

from pagegrind import _core
from pagegrind._console import text_of
from pagegrind._errors import UsageError
from pagegrind._policy import Policy

FileName: TypeAlias = str | bytes | os.PathLike[str] | os.PathLike[bytes]
Value: TypeAlias = FileName | int | float | type[Policy]
Option: TypeAlias = Value | Iterable[Value] | None
Function = TypeVar("Function", bound=Callable[..., object])

# The results come back through --json, and record takes its --output as an argument.
_NO_KEYWORDS = ("--help", "--json", "--output")


def _help(*words: str) -> str:
    _, text, _ = _core.run_command("help", [word_of(w) for w in words], [], [], lambda line: None)
    return text_of(text)


@functools.cache
def _keywords(command: str) -> dict[str, bool]:
    """The command's options, and whether each takes a value."""
    lines = (line.split() for line in _help("--as", "words", command).splitlines())
    return {
        option[2:].replace("-", "_"): bool(value)
        for option, *value in lines
        if option.startswith("--") and option not in _NO_KEYWORDS
    }


def with_options_of(command: str) -> Callable[[Function], Function]:
    """Shows the command's options in the function's signature and help."""

    def describe(function: Function) -> Function:
        signature = inspect.signature(function)
        named = {
            name: inspect.Parameter(
                name, inspect.Parameter.KEYWORD_ONLY, default=None if takes_value else False
            )
            for name, takes_value in _keywords(command).items()
            if name not in signature.parameters
        }
        own = [each for each in signature.parameters.values() if each.kind != each.VAR_KEYWORD]
        setattr(function, "__signature__", signature.replace(parameters=[*own, *named.values()]))
        function.__doc__ = (
            f"{inspect.getdoc(function)}\n\nThe keywords are the command's options, with _ for -."
            f"\n\n{_help(command)}"
        )
        return function

    return describe


def word_of(value: object) -> bytes:
    if isinstance(value, type) and issubclass(value, Policy):
        value = value.name
    if isinstance(value, Policy):
        raise TypeError(f"pass the class {type(value).__name__}: each simulation makes its own")
    if isinstance(value, numbers.Real):
        value = str(value)
    if not isinstance(value, (str, bytes, os.PathLike)):
        raise TypeError(f"expected text, a number, a path or a subclass of Policy, not {value!r}")
    word = os.fsencode(value)
    if b"\0" in word:
        raise UsageError(f"{value!r} holds a null character")
    return word


def path_word(path: FileName) -> bytes:
    """A file's name that cannot be taken for an option."""
    word = word_of(os.fspath(path))
    return b"./" + word if word.startswith(b"-") and word != b"-" else word


def values_of(given: object) -> list[object]:
    if given is None:
        return []
    if isinstance(given, Iterable) and not isinstance(given, (str, bytes)):
        return list(given)
    return [given]


def option_words(command: str, options: Mapping[str, object]) -> list[bytes]:
    keywords = _keywords(command)
    words = []
    for name, given in options.items():
        if name not in keywords:
            near = "".join(
                f"; did you mean {n!r}?" for n in difflib.get_close_matches(name, keywords, 1)
            )
            raise TypeError(f"unexpected keyword argument {name!r}{near}")
        option = word_of("--" + name.replace("_", "-"))
        if given is None:
            continue
        if keywords[name]:
            # The command refuses an empty word, and so an empty list does not pass for the default.
            for value in values_of(given) or [""]:
                words += [option, word_of(value)]
        elif given not in (True, False):
            raise TypeError(f"{name} must be True or False, not {given!r}")
        elif given:
            words.append(option)
    return words
