"""`make specs`: write the files that come from the definitions."""

from venue.fix.spec.dictionaries import dictionaries
from venue.fix.spec.manual import manual
from venue.resources import FIX_SPECS

for name, text in dictionaries().items():
    (FIX_SPECS / name).write_text(text)
(FIX_SPECS.parent / "docs" / "fix-messages.md").write_text(manual())
