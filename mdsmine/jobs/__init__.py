"""The steps of each command on a database. This is the only place where the database and the miner meet."""
