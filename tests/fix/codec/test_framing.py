import pytest

from tests.fix.frames import framed
from venue.fix.codec.framing import Framer, FrameTooLargeError

FIRST, SECOND = framed("35=0|34=1|"), framed("35=1|34=2|112=A|", "FIXT.1.1")


def cut(*chunks, frame_bytes_max=200):
    framer, frames = Framer(frame_bytes_max), []
    for chunk in chunks:
        framer.feed(chunk)
        frames += iter(framer.next_frame, None)
    return frames


def test_stream_split_at_any_byte_gives_the_same_frames():
    stream = FIRST + SECOND
    for place in range(len(stream) + 1):
        assert cut(stream[:place], stream[place:]) == [FIRST, SECOND]


def test_frame_is_held_back_until_its_last_byte():
    assert cut(FIRST[:-1]) == []


@pytest.mark.parametrize("value", ["a\x00\xffb", "x|10=000|y", "8=FIX.4.4|9=5"])
def test_body_may_hold_any_bytes(value):
    frame = framed(f"35=0|58={value}|")
    assert cut(frame) == [frame]


@pytest.mark.parametrize(
    "garbled",
    [
        b"GET / HTTP/1.1\r\n\r\n",
        b"8=FI",
        b"8=FIX.4.4\x019=",
        b"8=FIX.4.4\x019=-5\x0135=0\x0110=000\x01",
        b"8=FIX.4.4\x019=" + b"9" * 50 + b"\x01",
        FIRST.replace(b"34=1", b"34=2"),
        FIRST.replace(b"9=10", b"9=5"),
        FIRST[:-4] + b"0\x01",
        FIRST[:-4] + b"abc\x01",
        framed("34=1|35=0|"),
    ],
)
def test_garbled_stretch_is_marked_and_costs_no_other_frame(garbled):
    before, *marks, after = cut(FIRST + garbled + SECOND)
    assert (before, set(marks), after) == (FIRST, {b""}, SECOND)


def test_overstated_length_swallows_the_next_frame_and_no_more():
    assert cut(FIRST.replace(b"9=10", b"9=20") + FIRST + SECOND) == [b"", SECOND]


def test_frame_may_be_exactly_as_large_as_the_limit():
    assert cut(SECOND, frame_bytes_max=len(SECOND)) == [SECOND]
    with pytest.raises(FrameTooLargeError):
        cut(SECOND, frame_bytes_max=len(SECOND) - 1)


@pytest.mark.parametrize("start", [b"8=FIX.4.4\x019=200000000\x01", b"8=FIX.4.4\x019=5\x0135=0\x01" + b"x" * 200])
def test_oversized_frame_is_refused_before_it_has_all_arrived(start):
    with pytest.raises(FrameTooLargeError):
        cut(start)


def test_bytes_that_start_no_frame_are_not_kept():
    framer = Framer(200)
    framer.feed(b"x" * 10_000)
    assert set(iter(framer.next_frame, None)) == {b""}
    assert framer.bytes_waiting == 0
