"""Bounds on what an import reads, so that a wrong file is refused before it fills the memory."""

FILE_BYTES_MAX = 20_000_000
WORKBOOK_UNPACKED_BYTES_MAX = 100_000_000
ROWS_MAX = 100_000
COLUMNS_MAX = 256
ROWS_ABOVE_HEADER_MAX = 50
CELL_CHARACTERS_MAX = 350  # ISO 20022's longest name of an instrument
YEAR_MIN = 1900
YEAR_MAX = 2199
