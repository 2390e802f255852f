"""What a network, a complex and a result are. Nothing here needs a database or a heavy library."""
