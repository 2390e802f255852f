"""How many examples a property test of the readers tries. `make test-long` asks for more."""

import os

from hypothesis import Phase, settings

# Shrinking a failure takes minutes here, and the files are small as they are.
sampled = settings(phases=[Phase.generate], max_examples=int(os.environ.get("MDSMINE_TEST_EXAMPLES", "8")))
