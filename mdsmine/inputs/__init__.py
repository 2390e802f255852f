"""From what the user names or holds to a network in memory."""
