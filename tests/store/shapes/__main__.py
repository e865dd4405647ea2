"""Records what is new in each format. Refuses a change that would break what is stored."""

import json
import sys

from tests.store.shapes import FOLDER, ROOTS, breaks, shapes_of, stored

for file_name, root in ROOTS.items():
    path, current = FOLDER / file_name, shapes_of(root)
    if path.exists() and (found := list(breaks(stored(file_name), current))):
        sys.exit("\n".join(found))
    lines = (f"{json.dumps(name)}: {json.dumps(shape)}" for name, shape in sorted(current.items()))
    path.write_text("{\n" + ",\n".join(lines) + "\n}\n")
