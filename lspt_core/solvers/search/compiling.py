"""The kernels as Numba compiles and caches them. Only this module imports Numba."""

import functools
import hashlib
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from types import FunctionType
from typing import Any

import numba
import numpy as np
from numba.core import event
from numba.extending import register_jitable

from lspt_core.solvers.search.kernels.fronts import rehash
from lspt_core.solvers.search.kernels.marks import HELPER_OPTIONS, KERNEL_OPTIONS

Function = Callable[..., Any]

for _helper, _options in HELPER_OPTIONS.items():
    register_jitable(**_options)(_helper)


def is_switched_off() -> bool:
    """Whether the user has set `NUMBA_DISABLE_JIT`."""
    return bool(numba.config.DISABLE_JIT)  # type: ignore[attr-defined]


@functools.cache
def has_cache_folder() -> bool:
    """Whether Numba finds a folder for the kernels' cache that it may write to."""
    try:
        numba.njit(cache=True)(rehash)
    except RuntimeError:
        return False
    return True


@functools.cache
def cache_key(folder: Path) -> str:
    """A digest of the sources in a folder, and of NumPy's version."""
    digest = hashlib.sha256(np.__version__.encode())
    for source in sorted(folder.glob("*.py")):
        digest.update(source.read_bytes())
    return digest.hexdigest()[:12]


class CompiledKernel:
    """A kernel that its first call loads from Numba's cache, or else compiles and stores there."""

    def __init__(self, kernel: Function) -> None:
        # Numba's cache watches only a kernel's own file. It is filed under the kernel's name, so
        # a key in that name makes it notice an edit to a helper or a constant in another file.
        key = cache_key(Path(kernel.__code__.co_filename).parent)
        self._function = FunctionType(kernel.__code__, kernel.__globals__)
        self._function.__qualname__ = f"{kernel.__name__}_{key}"
        self._dispatcher = self._jit(cache=has_cache_folder())

    def __call__(self, *arguments: object) -> Any:
        if not self._dispatcher.signatures:
            self._prepare(tuple(numba.typeof(argument) for argument in arguments))
        return self._dispatcher(*arguments)

    def _jit(self, cache: bool) -> Any:
        return numba.njit(cache=cache, **KERNEL_OPTIONS)(self._function)

    def _prepare(self, types: tuple[object, ...]) -> None:
        """Load or compile. A damaged cache is emptied, and one that stays unusable is left out."""
        if self._compiles(types) or self._compiles(types, empty_cache=True):
            return
        self._dispatcher = self._jit(cache=False)
        self._dispatcher.compile(types)

    def _compiles(self, types: tuple[object, ...], empty_cache: bool = False) -> bool:
        try:
            if empty_cache:
                self._dispatcher.recompile()
            self._dispatcher.compile(types)
        except NotCached:
            raise
        except Exception:  # a damaged file can raise anything
            return bool(self._dispatcher.signatures)  # True if only the storing failed
        return True


class NotCached(Exception):
    """A kernel would have to be compiled, and there is no time for that."""


class _FirstCompilation(event.Listener):
    """Calls `action` when the thread that made this listener first begins to compile."""

    def __init__(self, action: Callable[[], None]) -> None:
        self._action = action
        self._thread = threading.current_thread()
        self._has_acted = False

    def on_start(self, _: object) -> None:
        if threading.current_thread() is self._thread and not self._has_acted:
            self._action()
            self._has_acted = True

    def on_end(self, _: object) -> None:
        pass


@contextmanager
def before_compiling(action: Callable[[], None]) -> Iterator[None]:
    """Call `action` once if the block compiles anything. It may raise `NotCached` to refuse."""
    with event.install_listener("numba:compile", _FirstCompilation(action)):
        yield
