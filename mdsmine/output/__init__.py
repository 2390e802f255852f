"""A result as text, files and pictures. Everything here takes a `Result`, wherever it was mined."""
