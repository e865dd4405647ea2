"""A session's last attribution is reused only when reading it again would give the same."""

from itertools import product

import pytest
from msgspec.structs import replace

from tests.core.dealing import Dealing
from tests.core.rig import FRANCE, Rig, shipped
from tests.fix.frames import framed
from tests.support.dealer import PARTIES
from tests.support.reference import EXECUTOR, MIC, at, nanoseconds
from venue.core.commands import ImportShortCodes
from venue.core.reference import ShortCodeKind
from venue.core.refusals import RefusalError
from venue.fix.codec.parsing import parse
from venue.fix.inbound.origin import Origin, attribution

WITH_DESK = f"453=3{PARTIES.removeprefix('453=2')}|448=DESK|447=D|452=76"
WRITINGS = (
    *(PARTIES, PARTIES.replace("452=122", "452=12"), PARTIES.replace("453=2", "453=3"), "453=1|448=7|447=P|452=12"),
    *(f"{PARTIES}|{more}" for more in ("528=P", "528=A", "54=5", "54=6", "50=ANNA", "50=BEN", "1=A", "1=B", "526=X")),
    *(f"{PARTIES}|2593={count}|2594={kind}|2595={value}" for count, kind, value in ("12Y", "14Y", "14N", "24N")),
    *(WITH_DESK, f"{WITH_DESK}|802=1|523=A|803=1", f"{WITH_DESK}|802=1|523=B|803=1"),
)


@pytest.fixture
def rig():
    return Dealing(Rig(nanoseconds(at("09:00"))), MIC, shipped(FRANCE)).rig


def order_with(fields):
    return parse(framed(f"35=D|11=A|{fields}|").decode())


def outcome(read, *arguments):
    try:
        return read(*arguments)
    except RefusalError as error:
        return error.refusal


def test_message_is_never_read_as_the_one_before_it(rig):
    origin = Origin(rig.engine.markets[MIC], "ALPHA", 1)
    afresh = {each: outcome(attribution, origin, order_with(each)) for each in WRITINGS}

    for pair in product(WRITINGS, repeat=2):
        assert [outcome(origin.attribution, order_with(each)) for each in pair] == [afresh[each] for each in pair]
    assert len(set(afresh.values())) > len(WRITINGS) * 3 / 4


def test_qualifier_is_checked_again_when_its_short_code_changes(rig):
    market = rig.engine.markets[MIC]
    origin, record = Origin(market, "ALPHA", 1), market.short_code("ALPHA", EXECUTOR)
    is_person = record.kind is ShortCodeKind.PERSON
    message = order_with(f"453=1|448={EXECUTOR}|447=P|452=12|2376={24 if is_person else 22}")
    assert origin.attribution(message) is origin.attribution(message)

    rig.execute(
        ImportShortCodes((replace(record, kind=ShortCodeKind.ALGORITHM if is_person else ShortCodeKind.PERSON),))
    )

    with pytest.raises(RefusalError, match="PartyRoleQualifier"):
        origin.attribution(message)
