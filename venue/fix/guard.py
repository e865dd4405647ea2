"""The FIX port. A connection proves who it is here, before QuickFIX sees a byte of it."""

import asyncio
import ipaddress
import socket
import ssl
import time
from contextlib import suppress

from venue.core.reference import Session
from venue.fix import wire
from venue.fix.connection import Connection, Intake
from venue.fix.framing import Framer
from venue.fix.gateway import Gateway
from venue.fix.link import HEARTBEAT_RULE, has_valid_heartbeat
from venue.fix.outbox import Outbox
from venue.fix.parsing import Fields, parse
from venue.fix.passwords import PASSWORD_RULE, is_acceptable
from venue.logs import log

LOGON_BYTES_MAX = 4096
# A dealer that reconnects at once may arrive before the end of its last connection has been read.
HANDOVER_SECONDS = 1.0


class Guard:
    def __init__(self, gateway: Gateway, intake: Intake, tls: ssl.SSLContext | None) -> None:
        self.gateway = gateway
        self.tls = tls
        self.callers: dict[_Caller, None] = {}  # oldest first
        self._intake = intake
        self._settings = gateway.services.settings

    async def listen(self, listener: socket.socket) -> asyncio.Server:
        def connection() -> Connection:
            return Connection(self._intake, Framer(LOGON_BYTES_MAX), self._settings.unread_bytes_max, self._opened)

        return await asyncio.get_running_loop().create_server(connection, sock=listener, backlog=1024)

    def drop_callers(self) -> None:
        for caller in list(self.callers):
            caller.expel("the venue is stopping")

    def _opened(self, connection: Connection) -> None:
        """At a limit the longest-waiting caller goes, so that idle sockets cannot keep a dealer out."""
        newcomer = _Caller(self, connection)
        self.callers[newcomer] = None
        neighbours = [caller for caller in self.callers if caller.address == newcomer.address]
        if len(neighbours) > self._settings.pending_logons_per_address_max:
            neighbours[0].expel("too many connections from this address have not logged on")
        elif len(self.callers) + len(self.gateway.links) > self._settings.connections_max:
            next(iter(self.callers)).expel("too many connections")


class _Caller:
    """A connection that has not logged on."""

    def __init__(self, guard: Guard, connection: Connection) -> None:
        self.address = connection.address
        self._guard = guard
        self._services = guard.gateway.services
        self._connection = connection
        self._first_frame: asyncio.Future[bytes] = asyncio.get_running_loop().create_future()
        connection.receiver = self
        if guard.tls:
            # The handshake starts only after the connection has been counted against the limits.
            connection.hold()
            connection.transport.pause_reading()
        self._task = asyncio.create_task(self._admit())

    def receive(self, frame: bytes) -> None:
        self._connection.hold()
        if not self._first_frame.done():
            self._first_frame.set_result(frame)

    def expel(self, text: str) -> None:
        log.info("dropped a connection", address=self.address, cause=text)
        self.closed(was_read_to_the_end=False)
        self._connection.abort()

    def closed(self, *, was_read_to_the_end: bool) -> None:
        self._guard.callers.pop(self, None)
        self._task.cancel()

    async def _admit(self) -> None:
        seconds = self._services.settings.logon_timeout_seconds
        try:
            async with asyncio.timeout(seconds):
                await self._secure()
                await self._log_on(await self._first_frame)
        except TimeoutError:
            self.expel(f"no valid Logon within {seconds:g} seconds")
        except OSError as error:
            self.expel(f"TLS handshake failed: {error}")

    async def _secure(self) -> None:
        if tls := self._guard.tls:
            connection = self._connection
            loop = asyncio.get_running_loop()
            secured = await loop.start_tls(connection.transport, connection, tls, server_side=True)
            if secured is None:
                raise ConnectionResetError("the peer left")
            connection.transport = secured
            connection.release()

    async def _log_on(self, frame: bytes) -> None:
        logon = parse(frame.decode(wire.ENCODING)) if frame else Fields()
        outbox = self._services.venue.publisher.outboxes.get((logon.get("56", ""), logon.get("49", "")))
        if logon.get("35") != "A" or outbox is None:
            self.expel("the first message is not a Logon for a session of this venue")
        elif cause := self._fault_of_origin(outbox.session, logon):
            self.expel(f"{outbox.session.comp_id}: {cause}")
        elif not await self._services.passwords.admits(outbox, self.address, logon.get("554", "")):
            self._refuse_password(outbox, logon)
        else:
            await self._hand_over(outbox, logon, frame)

    def _fault_of_origin(self, session: Session, logon: Fields) -> str | None:
        if logon["8"] != wire.BEGIN_STRINGS[session.fix_version]:
            return f"the session is FIX {session.fix_version}"
        address = ipaddress.ip_address(self.address)
        address = getattr(address, "ipv4_mapped", None) or address
        networks = session.allowed_networks
        if networks and not any(address in ipaddress.ip_network(network) for network in networks):
            return "the address is not on the session's allow-list"
        if session.certificate_name and session.certificate_name not in self._certificate_names():
            return f"no client certificate for {session.certificate_name}"
        return None

    def _certificate_names(self) -> set[str]:
        certificate = self._connection.transport.get_extra_info("peercert") or {}
        subject = (pair for part in certificate.get("subject", ()) for pair in part)
        common_names = {value for key, value in subject if key == "commonName"}
        return common_names | {value for _, value in certificate.get("subjectAltName", ())}

    def _refuse_password(self, outbox: Outbox, logon: Fields) -> None:
        """A stranger must not move the session's numbers, so this Logout is outside them.

        An engine counts it all the same, and would later skip a real message in its place. It is therefore
        sent only to a dealer that is starting its numbers afresh.
        """
        session = outbox.session
        log.warning("wrong password", market=session.market, session=session.comp_id, address=self.address)
        if logon.get("141") == "Y" or logon.get("34") == "1":
            header = {35: 5, 34: 1, 49: session.market, 56: session.comp_id, 52: wire.timestamp(time.time_ns())}
            text = wire.fields({**header, 58: "WRONG_PASSWORD: Password(554) is missing or wrong"})
            self._connection.write(wire.frame(logon["8"], text))
        self._connection.close()

    async def _hand_over(self, outbox: Outbox, logon: Fields, frame: bytes) -> None:
        gateway, connection = self._guard.gateway, self._connection
        fault = _fault_of_content(logon)
        new_hash = await self._services.passwords.hashed(logon["925"]) if "925" in logon and not fault else None
        if live := gateway.live_link(outbox):
            with suppress(TimeoutError):
                await asyncio.wait_for(live.ended.wait(), HANDOVER_SECONDS)
        if gateway.live_link(outbox):
            self.expel(f"{outbox.session.comp_id} is already logged on")
            return
        del self._guard.callers[self]
        connection.framer.frame_bytes_max = self._services.settings.frame_bytes_max
        link = gateway.attach(outbox, connection)
        if fault:
            link.expel(fault)
        elif link.log_on(frame) and new_hash:
            outbox.state.password_hash = new_hash
        connection.release()


def _fault_of_content(logon: Fields) -> str | None:
    if not has_valid_heartbeat(logon):
        return HEARTBEAT_RULE
    if "925" in logon and not is_acceptable(logon["925"]):
        return PASSWORD_RULE
    return None
