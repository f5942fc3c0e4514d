"""Commands that maintain the book."""

import gc
import sys

# A build or a run of the tests keeps millions of objects. At Python's own threshold, the collector
# of garbage would take up to a third of the time.
gc.set_threshold(200_000)

# nbformat imports jsonschema, which takes over a second to build parsers of web addresses if it
# finds this optional package. No tool checks such an address, so the package is hidden from it.
sys.modules.setdefault("rfc3987_syntax", None)  # type: ignore[arg-type]
