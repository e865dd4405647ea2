"""Each FIX message, defined once. The dictionaries, the parser and the manual all come from here."""
