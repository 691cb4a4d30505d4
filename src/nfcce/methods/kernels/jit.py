"""Compile the numerical kernels with numba."""

from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import njit, types
from numba.extending import intrinsic


def kernel(function: Callable[..., Any]) -> Callable[..., Any]:
    """Compile on first use, release the GIL, and cache on disk wherever numba may write."""
    try:
        return njit(nogil=True, cache=True, error_model="numpy")(function)
    except RuntimeError:  # Nowhere is writable, so each process compiles for itself.
        return njit(nogil=True, error_model="numpy")(function)


def _prefetch(_: Any, array: Any, index: Any) -> Any:
    """Start loading array[index] into the cache, from inside a kernel. Any index is safe."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        data = context.make_array(array)(context, builder, arguments[0]).data
        address = builder.bitcast(builder.gep(data, [arguments[1]]), ir.IntType(8).as_pointer())
        flags = [ir.IntType(32)(flag) for flag in (0, 3, 1)]  # Read, keep close, data.
        kind = ir.FunctionType(ir.VoidType(), [address.type, *(flag.type for flag in flags)])
        builder.call(
            builder.module.declare_intrinsic("llvm.prefetch", fnty=kind), [address, *flags]
        )

    return types.void(array, index), generate


prefetch: Callable[..., None] = intrinsic(_prefetch)
