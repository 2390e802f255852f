"""From a path to the bytes of the files inside it: compression, archives and workbooks."""
