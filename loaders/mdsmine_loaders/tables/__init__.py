"""Open a table, find its header, look up its columns and read its rows. Every reader of tables comes this way."""
