"""The types of numpy's arrays."""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Longs = NDArray[np.int64]
Ints = NDArray[np.int32]
Singles = NDArray[np.float32]
Flags = NDArray[np.bool_]
