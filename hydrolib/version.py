"""The version that results are stamped with."""

import hashlib
from functools import cache
from importlib import metadata
from pathlib import Path

# What a reader does shows in the data; the others have no part in a station's results.
_APART = {"readers", "regional", "report", "store", "storms", "validation"}


@cache
def version() -> str:
    """The release, and a digest of the code that computes a station's results: "0.1.0+3fa2c19b".

    With a digest, no mended method can be left out of stored results for want of a new number.
    """
    root, digest = Path(__file__).parent, hashlib.sha256()
    for name in sorted(path.relative_to(root).parts for path in root.rglob("*.py")):
        if name[0] not in _APART:
            digest.update(root.joinpath(*name).read_text(encoding="utf-8").encode())
    return f"{metadata.version('floodline')}+{digest.hexdigest()[:8]}"
