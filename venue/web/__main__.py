"""Started by `venue serve`, with the number of the socket to serve on."""

import os
import socket
import sys
import threading
import time

import msgspec

from venue.health import SILENT_AFTER_SECONDS, Health


class _Parent:
    """Follows the trading process's reports, and ends this process with it, however that ends."""

    def __init__(self) -> None:
        self._last = (float("-inf"), Health("unresponsive", "unknown"))
        threading.Thread(target=self._follow, daemon=True).start()

    def health(self) -> Health:
        heard_at, health = self._last
        return health if time.monotonic() - heard_at < SILENT_AFTER_SECONDS else Health("unresponsive", "unknown")

    def _follow(self) -> None:
        for line in sys.stdin.buffer:
            self._last = (time.monotonic(), msgspec.json.decode(line, type=Health))
        os._exit(0)


def main() -> None:
    # Before the slow imports: a venue that is killed meanwhile must get its port back at once.
    parent = _Parent()

    import uvicorn

    from venue.web.app import create_app

    config = uvicorn.Config(create_app(parent.health), log_level="warning", server_header=False)
    uvicorn.Server(config).run([socket.socket(fileno=int(sys.argv[1]))])


main()
