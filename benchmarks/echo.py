"""The floor: a Python QuickFIX engine that validates each request and answers it, but matches and records nothing.

QuickFIX's acceptor listens on every interface. So this dials the load on loopback instead, through the same session
and connection code. It runs until its standard input ends.
"""

import sys
from pathlib import Path

import quickfix

from tests.support.reference import MIC
from venue.resources import FIX_SPECS

DICTIONARY = str(FIX_SPECS / "FIX44.xml")


class Echo(quickfix.Application):
    def __init__(self):
        super().__init__()
        self.dictionary = quickfix.DataDictionary(DICTIONARY)

    def fromApp(self, message, session):
        got = dict(pair.split("=", 1) for pair in message.toString()[:-1].split("\x01"))
        if got["35"] == "S":
            reply = f"35=AI\x01117={got['117']}\x0155={got['55']}\x01297=0"
        else:
            reply = (
                f"35=8\x0137=1\x0111={got['11']}\x0117=1\x01150=0\x0139=0\x0155={got['55']}\x0154={got['54']}\x01"
                f"151={got['38']}\x0114=0\x016=0"
            )
        text = f"8=FIX.4.4\x019=0\x01{reply}\x0110=000\x01"
        quickfix.Session.sendToTarget(quickfix.Message(text, self.dictionary, False), session)

    def ignore(self, *_):
        pass

    onCreate = onLogon = onLogout = toAdmin = fromAdmin = toApp = ignore


def main(folder, port, *dealers):
    path = Path(folder) / "echo.cfg"
    path.write_text(
        f"[DEFAULT]\nConnectionType=initiator\nBeginString=FIX.4.4\nSenderCompID={MIC}\nNonStopSession=Y\n"
        f"SocketConnectHost=127.0.0.1\nSocketConnectPort={port}\nSocketNodelay=Y\nHeartBtInt=120\n"
        f"FileStorePath={folder}\nDataDictionary={DICTIONARY}\n"
        + "".join(f"[SESSION]\nTargetCompID={name}\n" for name in dealers)
    )
    application, settings = Echo(), quickfix.SessionSettings(str(path))
    stores = quickfix.FileStoreFactory(settings)
    engine = quickfix.SocketInitiator(application, stores, settings)
    engine.start()
    sys.stdin.read()
    engine.stop(True)


if __name__ == "__main__":
    main(*sys.argv[1:])
