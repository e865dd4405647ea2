"""The files that are opened in a spreadsheet."""

import codecs
import io
from datetime import UTC, date, datetime
from decimal import Decimal
from zoneinfo import ZoneInfo

import openpyxl

from venue.compliance.tables import write_table

TIME = "2026-06-15T23:59:59.999876543Z"
ROWS = [
    {"executed_at": TIME, "day": date(2026, 6, 17), "price": Decimal("99.5"), "quantity": 5_000_000, "order_id": 1234}
    | {"client_order_id": TIME, "name": "Société Générale"},
    {"executed_at": datetime(2026, 6, 16, tzinfo=UTC), "day": None, "price": Decimal("99.125"), "quantity": 1}
    | {"order_id": 5, "client_order_id": "007", "name": ""},
]


def written(form, rows=ROWS, blocks=None, zone=UTC):
    write_table(file := io.BytesIO(), form, list(ROWS[0]), rows, blocks, zone)
    return file


def test_workbook_is_typed_formatted_wide_enough_filtered_and_frozen_and_loses_no_nanosecond():
    sheet = openpyxl.load_workbook(written("xlsx", zone=ZoneInfo("Europe/Paris"))).active

    header, first, second = sheet.rows
    assert {name.value: (cell.value, cell.number_format) for name, cell in zip(header, first, strict=True)} == {
        "executed_at": (TIME, "General"),
        "day": (datetime.fromisoformat("2026-06-17"), "yyyy-mm-dd"),
        "price": (99.5, "#,##0.000"),
        "quantity": (5_000_000, "#,##0"),
        "order_id": (1234, "0"),
        "client_order_id": (TIME, "General"),
        "name": ("Société Générale", "General"),
        "executed_at_local": (datetime.fromisoformat("2026-06-16 01:59:59.999"), 'yyyy-mm-dd hh:mm:ss.000 "CEST"'),
    }
    assert (second[7].value, second[5].value) == (datetime.fromisoformat("2026-06-16 02:00"), "007")
    assert (sheet.freeze_panes, sheet.auto_filter.ref) == ("A2", "A1:H3")
    assert sheet.column_dimensions["H"].width > len("2026-06-15 23:59:59.999 CEST")
    empty = openpyxl.load_workbook(written("xlsx", [])).active
    assert (empty.auto_filter.ref, empty["H1"].value) == ("A1:H1", "executed_at_utc")


def test_csv_for_excel_is_the_plain_one_after_a_byte_order_mark():
    for blocks in (None, ["é\n".encode()]):
        plain = written("csv", blocks=blocks).getvalue()

        assert plain.startswith(b"executed_at,")
        assert written("excel-csv", blocks=blocks).getvalue() == codecs.BOM_UTF8 + plain
