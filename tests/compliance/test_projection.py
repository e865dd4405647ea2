from datetime import date

from tests.compliance.journalled import Journalled
from tests.support.reference import DAY, MIC, lei_of
from venue.core.engine import Engine
from venue.core.units import price_text
from venue.store.history import Change
from venue.store.market_day import read_day


def test_a_day_is_read_back_with_each_side_of_a_quote_as_an_order(database_url):
    journalled = Journalled(database_url)
    market = journalled.market()
    market.quote("ALPHA", bid="10m @ 99.40", offer="10m @ 99.50")
    market.quote("ALPHA", bid="5m @ 99.40", offer="10m @ 99.51")
    market.buy("BRAVO", "5m @ 99.51")
    market.buy("BRAVO", "1m @ 99.51")
    market.go_to("18:00:00")
    journalled.commit()

    engine, seen = Engine(), []
    with journalled.database.connect() as connection:
        for item in read_day(connection, MIC, date.fromisoformat(DAY)):
            if isinstance(item, Change):
                item.apply_to(engine)
            else:
                assert item.lei == lei_of(item.participant)
                assert item.executor_long_code == f"FR19800101EXEC#{item.participant}"
                assert engine.markets[MIC].phase == "open"
                seen.append((item.event, item.order_id, price_text(item.price), item.remaining, item.lost_priority))

    assert engine.markets[MIC].phase == "closed"
    assert seen == [
        ("NEWO", 1, "99.4", 10_000_000, False),
        ("NEWO", 2, "99.5", 10_000_000, False),
        ("REME", 1, "99.4", 5_000_000, False),
        ("REME", 2, "99.51", 10_000_000, True),
        ("NEWO", 3, "99.51", 5_000_000, False),
        ("FILL", 3, "99.51", 0, False),
        ("PARF", 2, "99.51", 5_000_000, False),
        ("REMO", None, "99.51", 0, False),
        ("EXPI", 1, "99.4", 0, False),
        ("EXPI", 2, "99.51", 0, False),
    ]
