"""What goes wrong with a file, in words for the person who holds it."""


class ReadError(Exception):
    """A file cannot be read as it is."""


class OptionError(ReadError):
    """An option has an impossible value, or does not apply to the file."""


def place_in(source: str, line: int | None, unit: str) -> str:
    if " --" in f" {source}":  # In quotes, it is not taken for a flag.
        source = f'"{source}"'
    return source if line is None else f"{source}, {unit} {line}"


def fault(source: str, line: int | None, cause: str, remedy: str, unit: str = "line") -> ReadError:
    """An error that says where, what and what to do."""
    return ReadError(f"{place_in(source, line, unit)}: {cause}. Nothing was loaded.\n{remedy}")


def quoted(text: str) -> str:
    """A value from a file, cut to a length that fits a message."""
    text = text.replace("\n", "\\n")
    return f'"{text}"' if len(text) <= 60 else f'"{text[:57]}..."'
