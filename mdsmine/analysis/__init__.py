"""Questions about a result: its scores, its matches with known sets, and one complex in detail."""
