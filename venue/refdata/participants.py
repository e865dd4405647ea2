"""The participants file."""

from venue.core.reference import Participant, Role
from venue.refdata.identifiers import parse_country, parse_lei, parse_participant_code
from venue.refdata.layout import Column, Layout
from venue.refdata.words import member_of, parse_text, parse_yes_or_no

PARTICIPANTS = Layout(
    columns=(
        Column("code", parse_participant_code, required=True, aliases=("participant code", "member code")),
        Column("name", parse_text, required=True, aliases=("participant name", "legal name")),
        Column("lei", parse_lei, required=True, aliases=("lei code", "legal entity identifier")),
        Column("role", member_of(Role), required=True),
        Column("country", parse_country, required=True, aliases=("country code",)),
        Column("ccp_member", parse_yes_or_no),
        Column("venue_reports", parse_yes_or_no),
        Column("holiday_country", parse_country),
    ),
    build=Participant,
    key=("code",),
)
