"""The rows that release 0.1.0 stored are the measure of today's packs."""

from tests.releases import ARCHIVE, BACKUP, FOLDER
from tests.support.venues import Venue
from venue.server import archiving
from venue.store.backup import backups, day_files
from venue.store.ledger import archived_days
from venue.store.projection import projector

RELEASE = FOLDER / "0.1.0"
EVERY_RECORD = "SELECT * FROM reporting.order_events ORDER BY sequence"
PACKED = "SELECT coalesce(sum(record_count), 0) FROM order_packs"


def test_rows_stay_at_the_upgrade_and_packs_then_give_the_same_records_and_archive_files(tmp_path):
    venue = Venue(tmp_path / "home", None)
    backups.restore(RELEASE / BACKUP, venue.path)

    with venue.database() as database, database.connect() as connection:
        as_rows = connection.execute(EVERY_RECORD).fetchall()
        assert as_rows
        assert connection.execute(PACKED).fetchone() == (0,)

        list(archiving.bring_back(connection, RELEASE / ARCHIVE))
        ((brought_back,),) = connection.execute(PACKED)
        assert brought_back > 0
        (day,) = (each for each in archived_days.read(connection) if each.order_records)
        written = day_files.write(connection, day.day, tmp_path)
        with (
            day_files.opened(RELEASE / ARCHIVE, day.day, day.file_hash) as old,
            day_files.opened(tmp_path, day.day, written.file_hash) as new,
        ):
            for old_line, new_line in zip(old._lines(), new._lines(), strict=True):
                assert new_line.startswith(old_line[:-1] + b",")  # later columns follow
        whole = connection.execute(EVERY_RECORD).fetchall()
        assert whole[-len(as_rows) :] == as_rows

        # As release 0.1.0 leaves a day that it has brought back: archived, with no partition of packs.
        connection.execute(f"DROP TABLE order_packs_{day.day:%Y%m%d}")
        projector.discard(connection)
        with projector.caught_up(connection):
            assert connection.execute(EVERY_RECORD).fetchall() == whole
            assert connection.execute(PACKED).fetchone()[0] > brought_back
