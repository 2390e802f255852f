"""In a large network, a kernel spends most of its time waiting for memory unless it asks ahead."""


def prefetch(array: object, at: int) -> None:
    """Tell the processor that `array.flat[at]` will soon be read. numba_setup.py makes this one instruction."""
