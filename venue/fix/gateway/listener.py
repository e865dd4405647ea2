"""Listens on the FIX port, and authenticates each connection before QuickFIX sees any of its bytes."""

import asyncio
import ipaddress
import socket
import ssl
import time
from collections import Counter
from contextlib import suppress

from venue.core.checks import logon_refusal
from venue.core.reference import Session
from venue.core.supervision.certificates import certificate_refusal
from venue.fix.codec import wire
from venue.fix.codec.framing import Framer
from venue.fix.codec.parsing import Fields, parse
from venue.fix.codec.sieve import sieved
from venue.fix.gateway.fix_session import HEARTBEAT_RULE, has_valid_heartbeat
from venue.fix.gateway.gateway import Gateway
from venue.fix.session.connection import Backpressure, Connection
from venue.fix.session.outbox import Outbox
from venue.fix.session.passwords import PASSWORD_RULE, is_acceptable
from venue.fix.session.turns import Turns
from venue.fix.spec import tags
from venue.logs import log

LOGON_BYTES_MAX = 4096
# A dealer that reconnects at once may arrive before the venue has seen its last connection close.
HANDOVER_SECONDS = 1.0
ACCEPT_RETRY_SECONDS = 0.5
WRONG_PASSWORD = "WRONG_PASSWORD: Password(554) is missing or wrong"


class Listener:
    """Accepts sockets itself, so that each counts against the limits before its TLS handshake starts."""

    def __init__(self, gateway: Gateway, backpressure: Backpressure, tls: ssl.SSLContext | None) -> None:
        self.gateway = gateway
        self.backpressure = backpressure
        self.turns = Turns()
        self.tls = tls
        self.pending: dict[_PendingLogon, None] = {}  # oldest first
        self._settings = gateway.services.settings

    async def admit(self, listening: socket.socket) -> None:
        """Accept connections until cancelled, and then drop those that have not logged on."""
        listening.setblocking(False)
        try:
            while True:
                await self._accept(listening)
        finally:
            for logon in list(self.pending):
                logon.expel("the venue is stopping")

    async def _accept(self, listening: socket.socket) -> None:
        try:
            accepted, peer = await asyncio.get_running_loop().sock_accept(listening)
        except OSError as error:
            log.warning("cannot accept a connection", cause=error.strerror)
            await asyncio.sleep(ACCEPT_RETRY_SECONDS)
            return
        if self.gateway.is_shut:
            accepted.close()
        else:
            self.pending[_PendingLogon(self, accepted, peer[0])] = None
        await asyncio.sleep(0)  # lets its task take over the socket, and other connections run
        self._make_room()

    def _make_room(self) -> None:
        """Drop the oldest pending logon of the busiest address if a limit is exceeded.

        Idle sockets therefore cannot keep a dealer out.
        """
        for address, waiting in Counter(logon.address for logon in self.pending).most_common(1):
            oldest = next(logon for logon in self.pending if logon.address == address)
            if waiting > self._settings.pending_logons_per_address_max:
                oldest.expel("too many connections from this address have not logged on")
            elif len(self.pending) + len(self.gateway.sessions) > self._settings.connections_max:
                oldest.expel("too many connections")


class _PendingLogon:
    """Authenticates a new connection by its first frame, and then hands it to the gateway."""

    def __init__(self, listener: Listener, accepted: socket.socket, address: str) -> None:
        self.address = address
        self._listener = listener
        self._services = listener.gateway.services
        self._socket = accepted
        self._has_transport = False
        self._connection = Connection(
            listener.backpressure,
            listener.turns,
            Framer(LOGON_BYTES_MAX),
            self._services.settings.unread_bytes_max,
            self._opened,
        )
        self._connection.receiver = self
        self._first_frame: asyncio.Future[bytes] = asyncio.get_running_loop().create_future()
        self._task = asyncio.create_task(self._admit())

    def receive(self, frame: bytes) -> None:
        self._connection.hold()
        if not self._first_frame.done():
            self._first_frame.set_result(frame)

    def expel(self, text: str) -> None:
        self._services.sequencer.publisher.refusals.dropped_connections += 1
        self._connection.log.info("dropped a connection", address=self.address, cause=text)
        self.closed(was_read_to_the_end=False)
        if self._has_transport:
            self._connection.abort()
        else:
            with suppress(OSError):
                self._socket.shutdown(socket.SHUT_RDWR)

    def closed(self, *, was_read_to_the_end: bool) -> None:
        self._listener.pending.pop(self, None)
        self._task.cancel()

    def _opened(self, _: Connection) -> None:
        self._has_transport = True

    async def _admit(self) -> None:
        loop, seconds = asyncio.get_running_loop(), self._services.settings.logon_timeout_seconds
        try:
            async with asyncio.timeout(seconds):
                await loop.connect_accepted_socket(lambda: self._connection, self._socket, ssl=self._listener.tls)
                await self._log_on(await self._first_frame)
        except TimeoutError:
            self.expel(f"no valid Logon within {seconds:g} seconds")
        except OSError as error:
            self.expel(f"the TLS handshake or the connection failed: {error!r}")
        except Exception:
            self._connection.log.exception("failed to handle a Logon", address=self.address)
            self.expel("internal error")

    async def _log_on(self, frame: bytes) -> None:
        logon = parse(sieved(frame.decode(wire.ENCODING))) if frame else Fields()
        mic, comp_id = logon.get(tags.TargetCompID, ""), logon.get(tags.SenderCompID, "")
        outbox = self._services.sequencer.publisher.outboxes.get((mic, comp_id))
        if logon.get(tags.MsgType) != tags.MsgType_Logon or outbox is None:
            self._note_misaddressed(logon, frame)
            self.expel("the first message is not a Logon for a session of this venue")
            return
        self._connection.log = log.bind(market=outbox.session.market, session=outbox.session.comp_id)
        if cause := self._fault_of_origin(outbox.session, logon):
            outbox.trace.note_refusal(self.address, cause, frame)
            self.expel(f"{outbox.session.comp_id}: {cause}")
        elif not await self._services.passwords.admits(outbox, self.address, logon.get(tags.Password, "")):
            outbox.trace.note_refusal(self.address, WRONG_PASSWORD, frame)
            self._refuse_password(outbox, logon)
        else:
            await self._hand_over(outbox, logon, frame)

    def _note_misaddressed(self, logon: Fields, frame: bytes) -> None:
        """Note the refusal for the session that a first message was surely meant for, if there is one."""
        outboxes = self._services.sequencer.publisher.outboxes
        sender, target = logon.get(tags.SenderCompID, ""), logon.get(tags.TargetCompID, "")
        if outbox := outboxes.get((target, sender)):
            outbox.trace.note_refusal(self.address, "the first message is not a Logon", frame)
            return
        named = {sender.strip().upper(), target.strip().upper()}
        for (mic, comp_id), outbox in outboxes.items():
            if comp_id.upper() in named:
                cause = f"SenderCompID(49) must be {comp_id}, and TargetCompID(56) must be {mic}"
                outbox.trace.note_refusal(self.address, cause, frame)

    def _fault_of_origin(self, session: Session, logon: Fields) -> str | None:
        if logon[tags.BeginString] != wire.BEGIN_STRINGS[session.fix_version]:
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
        """Close the connection, with a Logout only if the dealer is starting its numbers afresh.

        A stranger must not move the session's numbers, so this Logout is outside them. An engine counts it all the
        same, and one that kept its numbers would later skip a real message in its place.
        """
        session = outbox.session
        self._services.sequencer.publisher.refusals.wrong_passwords += 1
        self._connection.log.warning("wrong password", address=self.address)
        if logon.get(tags.ResetSeqNumFlag) == "Y" or logon.get(tags.MsgSeqNum) == "1":
            header = {
                tags.MsgType: tags.MsgType_Logout,
                tags.MsgSeqNum: 1,
                tags.SenderCompID: session.market,
                tags.TargetCompID: session.comp_id,
                tags.SendingTime: wire.timestamp(time.time_ns()),
            }
            text = wire.fields({**header, tags.Text: WRONG_PASSWORD})
            self._connection.write(wire.frame(logon[tags.BeginString], text))
        self._connection.close()

    async def _hand_over(self, outbox: Outbox, logon: Fields, frame: bytes) -> None:
        gateway, connection = self._listener.gateway, self._connection
        market = self._services.sequencer.engine.markets[outbox.session.market]
        comp_id = outbox.session.comp_id
        fault = (
            logon_refusal(market, comp_id)
            or _fault_of_content(logon)
            or certificate_refusal(market, comp_id, logon.get(tags.Username))
        )
        new_hash = None
        if tags.NewPassword in logon and not fault:
            new_hash = await self._services.passwords.hashed(logon[tags.NewPassword])
        if live := gateway.live_session(outbox):
            with suppress(TimeoutError):
                await asyncio.wait_for(live.ended.wait(), HANDOVER_SECONDS)
        if gateway.live_session(outbox):
            outbox.trace.note_refusal(self.address, "the session is already logged on", frame)
            self.expel(f"{outbox.session.comp_id} is already logged on")
            return
        del self._listener.pending[self]
        connection.framer.frame_bytes_max = self._services.settings.frame_bytes_max
        connection.trace = outbox.trace
        outbox.trace.note_logon(frame)
        session = gateway.attach(outbox, connection)
        if fault:
            session.expel(fault)
        if fault := fault or session.log_on(frame):
            outbox.trace.note_refusal(self.address, fault, frame)
        else:
            outbox.trace.note_acceptance(self.address)
            outbox.state.password_hash = new_hash or outbox.state.password_hash
        connection.release()


def _fault_of_content(logon: Fields) -> str | None:
    if not has_valid_heartbeat(logon):
        return HEARTBEAT_RULE
    if wire.UNSUPPORTED in logon:
        return f"INVALID_LOGON: {logon[wire.UNSUPPORTED]} is not supported; leave it out"
    if tags.NewPassword in logon and not is_acceptable(logon[tags.NewPassword]):
        return PASSWORD_RULE
    return None
