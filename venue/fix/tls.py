"""TLS on the FIX port."""

import ssl
from pathlib import Path

from venue.errors import VenueError
from venue.home import FixSettings


def server_context(settings: FixSettings, home: Path) -> ssl.SSLContext | None:
    """With a client CA, every dealer must present a certificate that it signed."""
    if settings.tls_certificate is None:
        if settings.tls_key or settings.tls_client_ca:
            raise VenueError("fix.tls_key and fix.tls_client_ca need fix.tls_certificate")
        return None
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    context.minimum_version = ssl.TLSVersion.TLSv1_2
    context.options |= ssl.OP_NO_RENEGOTIATION
    try:
        key = home / settings.tls_key if settings.tls_key else None
        context.load_cert_chain(home / settings.tls_certificate, key, password="")
        if settings.tls_client_ca:
            context.load_verify_locations(home / settings.tls_client_ca)
            context.verify_mode = ssl.CERT_REQUIRED
    except OSError as error:
        raise VenueError(
            f"cannot load fix.tls_certificate, fix.tls_key or fix.tls_client_ca as unencrypted PEM files: {error}"
        ) from None
    return context
