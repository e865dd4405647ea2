"""The ClOrdIDs used today, at eight bytes each, so that a busy day stays small in memory and checkpoints.

Each is kept as an 80-bit digest: 14 bits choose a bucket, and 64 are stored in it. A false match would
refuse an order and could never trade one twice. With ten million held, its odds are under one in 10^15.
"""

from functools import lru_cache
from hashlib import blake2b

_EMPTY = bytearray()


class ClientIds:
    """The set of identifiers that each session has used today."""

    def __init__(self, buckets: dict[int, bytearray] | None = None) -> None:
        self.buckets = buckets or {}

    def has(self, session: str, client_id: str) -> bool:
        bucket, digest = _digest(session, client_id)
        return digest in self.buckets.get(bucket, b"")

    def add(self, session: str, client_id: str) -> None:
        bucket, digest = _digest(session, client_id)
        # A bucket is replaced and never changed, so that a checkpoint can encode it later.
        self.buckets[bucket] = self.buckets.get(bucket, _EMPTY) + digest


@lru_cache(maxsize=1)  # an identifier is looked for, and then added
def _digest(session: str, client_id: str) -> tuple[int, bytes]:
    digest = blake2b(f"{session} {client_id}".encode(), digest_size=10).digest()
    return digest[0] << 6 | digest[1] >> 2, digest[2:]
