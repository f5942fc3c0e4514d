"""Commands that maintain the book."""

import sys

# nbformat imports jsonschema, which takes over a second to build parsers of web addresses if it
# finds this optional package. No tool checks such an address, so the package is hidden from it.
sys.modules.setdefault("rfc3987_syntax", None)  # type: ignore[arg-type]
