"""Every message, in the manual's order."""

from venue.fix.spec.information import INFORMATION_MESSAGES
from venue.fix.spec.session import GENERAL_MESSAGES, SESSION_MESSAGES
from venue.fix.spec.trading import ORDER_MESSAGES, QUOTING_MESSAGES

CHAPTERS = {
    "Session": (*SESSION_MESSAGES, *GENERAL_MESSAGES),
    "Quotes": QUOTING_MESSAGES,
    "Orders": ORDER_MESSAGES,
    "Market data": INFORMATION_MESSAGES,
}
MESSAGES = {message.type: message for chapter in CHAPTERS.values() for message in chapter}
