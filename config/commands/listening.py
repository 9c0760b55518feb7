"""Takes the server's port, so that no other program can share it, and serves the application on it."""

import signal
import socket
import sys
from collections.abc import Callable
from typing import Any

from waitress.adjustments import Adjustments

from riskengine import InputError

_MAX_REQUEST_BYTES = 52_000_000


def _listener(family: int, address: tuple[str, int]) -> socket.socket:
    listener = socket.socket(family, socket.SOCK_STREAM)
    try:
        # SO_REUSEADDR, which waitress would set, lets a restart through on Unix. On Windows it lets a second server in.
        listener.setsockopt(socket.SOL_SOCKET, getattr(socket, "SO_EXCLUSIVEADDRUSE", socket.SO_REUSEADDR), 1)
        if family == socket.AF_INET6:
            listener.setsockopt(socket.IPPROTO_IPV6, socket.IPV6_V6ONLY, 1)
        listener.bind(address)
        listener.listen()
    except OSError:
        listener.close()
        raise
    return listener


def take_port(host: str, port: int) -> list[socket.socket]:
    """One socket for each address of the host."""
    try:
        return [_listener(family, address) for family, _, _, address in Adjustments(host=host, port=port).listen]
    except (OSError, ValueError) as error:
        raise InputError(f"Cannot listen on {host}:{port} ({error}). Try another --port.") from error


def _without_bodies_for_head(application: Callable[..., Any]) -> Callable[..., Any]:
    """Django leaves this to the server, and waitress to the application. A client would read the body as its next answer."""

    def respond(environ: dict[str, Any], start_response: Any) -> Any:
        response = application(environ, start_response)
        if environ["REQUEST_METHOD"] != "HEAD":
            return response
        response.close()
        return []

    return respond


def server_on(sockets: list[socket.socket]) -> Any:
    """Ready to ``run``. Django must have been set up."""
    from django.conf import settings
    from django.core.wsgi import get_wsgi_application
    from waitress import create_server

    from config.request_pools import RequestPools

    signal.signal(signal.SIGTERM, lambda *_: sys.exit(0))
    return create_server(
        _without_bodies_for_head(get_wsgi_application()),
        sockets=sockets,
        # Taken off a path that has it. A monitor may call without it.
        url_prefix=settings.URL_PREFIX,
        _dispatcher=RequestPools(),
        connection_limit=500,
        max_request_body_size=_MAX_REQUEST_BYTES,
        ident="Leakpath",
        clear_untrusted_proxy_headers=not settings.PUBLIC_URL,
    )
