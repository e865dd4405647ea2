"""A real venue for a test: a home, its database, and `venue serve` in a process of its own."""

import json
import os
import re
import signal
import subprocess
import sys
import urllib.error
import urllib.request
from contextlib import contextmanager
from functools import cache
from unittest import mock

import msgspec

from tests.support import reference
from tests.support.dealer import Dealer
from tests.support.reference import FIRMS, MIC, at
from venue.core import commands
from venue.core.reference import FixVersion, Session
from venue.fix.session.passwords import hash_password
from venue.home import SETTINGS_FILE, Home
from venue.server import client
from venue.server.operations import Answer, MoveClock, OperatorRequest
from venue.store.ledger import requests
from venue.store.postgres.database import open_database

PASSWORD = "correct-horse-battery"
VENUE = (sys.executable, "-m", "venue")

_hashed = cache(hash_password)


def _shared_imports(mic):
    yield commands.ImportInstruments(reference.instruments(mic))
    yield commands.ImportParticipants(tuple(reference.participant(code, mic) for code in FIRMS))
    yield commands.ImportShortCodes(sum((reference.short_codes(code, mic) for code in FIRMS), ()))


def _do_together(home, database, given):
    """Queue all the commands before asking, so that a stopped venue is recovered only once."""
    *earlier, last = map(OperatorRequest, given)
    with database.connect() as connection:
        queued = [requests.post(connection, msgspec.msgpack.encode(each)) for each in earlier]
        assert not client.ask_over(connection, home, database, last).objections
        for each in queued:
            assert not msgspec.msgpack.decode(requests.answer_to(connection, each), type=Answer).objections
            requests.withdraw(connection, each)


class Venue:
    """`database_url` None uses the home's embedded database.

    Set-up is done in this process, which is quicker than the command line. `run` is the command line.
    """

    def __init__(self, path, database_url):
        self.path = path
        self.database_url = database_url
        self.log_path = path.parent / f"{path.name}.log"
        self.process = None
        self.fix_address = self.http_address = None
        self._dealers = []

    @property
    def environment(self):
        return os.environ | {"VENUE_HOME": str(self.path), "VENUE_DATABASE_URL": self.database_url or ""}

    @contextmanager
    def database(self, **options):
        with mock.patch.dict(os.environ, self.environment), open_database(Home.open(self.path), **options) as opened:
            yield opened

    def create(self, markets=None, *, is_test=True):
        """A home with the shared instruments, firms and short codes in each market."""
        markets = markets or {MIC: "mts-france-2020"}
        home = Home.create(self.path, markets)
        with self.database(may_create=True) as database:
            client.initialise_journal(home, database, is_test=is_test)
            _do_together(home, database, [command for mic in markets for command in _shared_imports(mic)])
        return self

    def configure(self, table, **values):
        """Add settings to a table of venue.toml."""
        path = self.path / SETTINGS_FILE
        text = path.read_text()
        if f"[{table}]\n" not in text:
            text += f"\n[{table}]\n"
        head, _, rest = text.partition(f"[{table}]\n")
        body, mark, tail = rest.partition("\n[")
        for key, value in values.items():
            body = f"{key} = {json.dumps(value)}\n" + re.sub(rf"(?m)^{key} = .*\n", "", body)
        path.write_text(f"{head}[{table}]\n{body}{mark}{tail}")

    def do(self, command, **options):
        with self.database() as database:
            answer = client.ask(Home.open(self.path), database, OperatorRequest(command, **options))
        assert not answer.objections
        return answer

    def set_clock(self, iso_time):
        self.do(MoveClock(reference.nanoseconds(iso_time)))

    def add_dealer(self, comp_id, version="4.4", *, participant=None, market=MIC, **settings):
        """A new session, and a client for it that has not connected."""
        session = Session(
            market=market,
            comp_id=comp_id,
            participant=participant or comp_id,
            fix_version=FixVersion(version),
            **{"returns_references": True} | settings,
        )
        self.do(commands.AddSession(session), password_hash=_hashed(PASSWORD))
        dealer = self.client(comp_id, version, market=market)
        dealer.extension_packs = session.extension_packs
        return dealer

    def client(self, comp_id, version="4.4", *, market=MIC, password=PASSWORD):
        self._dealers.append(Dealer(lambda: self.fix_address, comp_id, password, version, market))
        return self._dealers[-1]

    def dealer(self, *arguments, **settings):
        """A new session, logged on."""
        return self.add_dealer(*arguments, **settings).log_on()

    def run(self, *arguments, status=0):
        done = self.launch(list(map(str, arguments)))
        assert done.returncode == status, f"exit {done.returncode}: {done.stderr}"
        assert "Traceback" not in done.stderr
        return done

    def launch(self, arguments):
        return subprocess.run([*VENUE, *arguments], env=self.environment, capture_output=True, text=True, timeout=150)

    def refusal(self, *arguments):
        return self.run(*arguments, status=1).stderr

    def start(self, start_at=None, fix_port=0):
        options = ["--fix-port", str(fix_port), "--http-port", "0", *(["--start-at", start_at] if start_at else [])]
        with self.log_path.open("a") as log:
            self.process = subprocess.Popen(
                [*VENUE, "serve", *options], env=self.environment, stdout=subprocess.PIPE, stderr=log, text=True
            )
        with self.process.stdout as output:
            ready = re.fullmatch(r"ready fix=(.+):(\d+) http=(.+):(\d+)\n", output.readline())
        assert ready, f"the venue did not start: {self.log}"
        self.fix_address, self.http_address = (ready[1], int(ready[2])), (ready[3], int(ready[4]))
        return self

    def open(self):
        """Start in the open phase."""
        return self.start(at("09:00:00"))

    def stop(self):
        self.process.send_signal(signal.SIGTERM)
        assert self.process.wait(30) == 0, self.log

    def kill(self):
        self.process.kill()
        self.process.wait()

    def dispose(self):
        for dealer in self._dealers:
            dealer.close()
        if self.process and self.process.poll() is None:
            self.stop()
        assert "Traceback" not in self.log, self.log

    @property
    def log(self):
        return self.log_path.read_text() if self.log_path.exists() else ""

    def health(self):
        opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        try:
            response = opener.open("http://{}:{}/health".format(*self.http_address), timeout=30)
        except urllib.error.HTTPError as error:
            response = error
        with response:
            return response.status, json.load(response)

    def query(self, statement, *parameters):
        with self.database() as database, database.connect() as connection:
            cursor = connection.execute(statement, parameters or None)
            return cursor.fetchall() if cursor.description else None

    def trades(self, *options):
        return json.loads(self.run("trades", "--format", "json", *options).stdout)
