"""Questions about a result: its scores, what is known of it, where a list of genes falls, and what changed."""
