"""A reader for each format of interactions. `registry` lists them, and `reader` says what one must do."""
