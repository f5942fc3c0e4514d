"""What the book adds to Sphinx. Each module is an extension with one job."""

from typing import Any


def setup(app: Any) -> dict[str, bool]:
    for part in (
        "chapters",
        "bibliography",
        "boxes",
        "equations",
        "letters",
        "licences",
        "listings",
        "numbers",
        "pages",
        "progress",
        "reference",
        "slides",
        "theme",
    ):
        app.setup_extension(f"{__name__}.{part}")
    return {"parallel_read_safe": True}
