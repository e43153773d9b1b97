"""Lists of templates, written several to a line."""


def choices(text: str) -> list[str]:
    """Templates, with ` | ` or the end of a line between them."""
    return [part.strip() for line in text.strip().splitlines() for part in line.split(" | ")]
