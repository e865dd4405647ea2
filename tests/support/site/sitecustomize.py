"""Makes the processes that tests start cheaper. Python runs this file as each one starts."""

import gc
import os
import select
import sys


def delay_http_process():
    """The HTTP process takes as long to start as the venue, and most tests never use it. It waits for a connection."""
    if "venue.web" in sys.orig_argv:
        listener = int(sys.orig_argv[sys.orig_argv.index("venue.web") + 1])
        waiting = select.poll()
        waiting.register(listener, select.POLLIN)
        waiting.register(0, 0)  # standard input reports only its end, which is the venue's
        if listener not in dict(waiting.poll()):
            os._exit(0)


gc.set_threshold(50_000)  # at the default, collections take a fifth of the time of the imports
delay_http_process()
