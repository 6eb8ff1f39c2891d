# What the solver uses of Cython's pure-Python mode, whose own stubs leave decorators untyped.
from collections.abc import Callable
from contextlib import AbstractContextManager
from typing import TypeVar

_Function = TypeVar("_Function")
_Kind = TypeVar("_Kind")

compiled: bool
gil: AbstractContextManager[None]
nogil: AbstractContextManager[None]

def annotation_typing(enabled: bool) -> Callable[[_Function], _Function]: ...
def cast(kind: type[_Kind], value: object) -> _Kind: ...
