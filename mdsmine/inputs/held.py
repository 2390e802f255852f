"""The place in which pickles from releases 0.3 and 0.4 look for their network's class."""

from mdsmine.inputs.networks import MemoryNetwork as HeldNetwork

__all__ = ["HeldNetwork"]
