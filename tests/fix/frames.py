"""Frames built by hand, so that a test can get any part of one wrong."""

from tests.support.dealer import BEGIN_STRINGS, timestamp


def framed(text, begin_string="FIX.4.4"):
    """The right length and checksum around any text, with `|` for the separator."""
    body = text.replace("|", "\x01").encode("latin-1")
    head = b"8=%b\x019=%d\x01%b" % (begin_string.encode(), len(body), body)
    return head + b"10=%03d\x01" % (sum(head) % 256)


def next_frame_of(dealer, msg_type, fields=""):
    """Like `Dealer.frame`, but quick, and the fields go out exactly as written."""
    number, dealer.next_outbound = dealer.next_outbound, dealer.next_outbound + 1
    header = f"35={msg_type}|34={number}|49={dealer.comp_id}|56={dealer.market}|52={timestamp()}|"
    return framed(header + (fields and f"{fields}|"), BEGIN_STRINGS[dealer.version])


def pairs_of(frame):
    fields = (field.partition("=") for field in frame.decode("latin-1").split("\x01")[:-1])
    return [(int(tag), value) for tag, _, value in fields]
