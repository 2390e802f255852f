"""From bytes to rows of cells: encodings, separators, titles and headers."""
