"""From a path to the text of the files inside it: compression, archives, workbooks and encodings."""
