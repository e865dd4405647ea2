"""Compresses journal batches and kept messages, as raw DEFLATE (RFC 1951) with a preset dictionary.

A lone quote's batch has about 150 bytes. Zstandard leaves 123 of them and DEFLATE 100, and they are level on large
batches. ISA-L writes a large batch's DEFLATE three times as fast as zlib, at the same size. Only zlib reads it.
"""

import zlib

from isal import isal_zlib

# The pieces that most small batches have. What is stored cannot be read without exactly these bytes.
DICTIONARY = (
    b"\x92\xb520300101-10:00:00.000\x91\x94\xce\x00\x00\xa2AI\xd9\x50117=\x0155=\x0148=\x0122=4\x01297=0\x0160=20"
    b"\x91\x95\xce\x00\xcf\x19\x96\xaaEnterQuote\xa4\xc2\xc2\xc0\xc0\x97\xacFR00"
    b"\x93\xcf\x00\x00\x00\x17\xce\x00\x98\x96\x80\x00\x93\xcf\x00\x00\x00\x17\x00\xc0\xa0\x00"
    b"\x91\x97\xa1Q\xc3\xc2\xc0\xc0\x92\x00\x01\x92\xcd\x92\xce\x00\x01\x92"
)
# Setting up the largest window and tables would take longer than compressing a small batch.
_WINDOW_BITS, _MEMORY_LEVEL = 13, 6
_SMALL_BYTES_MAX = 2048  # beyond this the dictionary saves next to nothing


def compress(data: bytes) -> bytes:
    if len(data) > _SMALL_BYTES_MAX:
        return isal_zlib.compress(data, level=1, wbits=-zlib.MAX_WBITS)
    stream = zlib.compressobj(zlib.Z_BEST_SPEED, wbits=-_WINDOW_BITS, memLevel=_MEMORY_LEVEL, zdict=DICTIONARY)
    return stream.compress(data) + stream.flush()


def decompress(data: bytes) -> bytes:
    """Raise zlib.error unless the data is exactly one whole stream."""
    stream = zlib.decompressobj(-zlib.MAX_WBITS, DICTIONARY)
    whole = stream.decompress(data)
    if stream.unused_data or not stream.eof:
        raise zlib.error("the compressed data is cut short, or has more after its end")
    return whole
