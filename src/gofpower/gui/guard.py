"""Keep other sites away from the local server, and keep the page away from other sites."""

from starlette.datastructures import Headers, MutableHeaders
from starlette.responses import PlainTextResponse
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from .data import LARGEST_UPLOAD, TOO_LARGE


class Guard:
    """Any site that the user visits can send requests to 127.0.0.1, or point a name of its own at it.

    The first shows in the Origin header and the second in Host, so a request or a socket passes only if both are ours.
    """

    def __init__(self, app: ASGIApp, port: int) -> None:
        self._app = app
        self._hosts = [name + ("" if port == 80 else f":{port}") for name in ("127.0.0.1", "localhost")]
        sockets = " ".join(f"ws://{host}" for host in self._hosts)
        self._headers = {
            # Shiny needs inline styles and scripts, and evaluates the conditions of its panels.
            "Content-Security-Policy": "default-src 'self' 'unsafe-inline' 'unsafe-eval' data:; "
            f"connect-src 'self' {sockets}; frame-ancestors 'none'; form-action 'none'; base-uri 'none'",
            "Cross-Origin-Resource-Policy": "same-origin",
            "X-Content-Type-Options": "nosniff",
        }

    def _refusal(self, headers: Headers) -> tuple[str, int] | None:
        host = ",".join(headers.getlist("host")).lower()
        if host not in self._hosts or any(origin != f"http://{host}" for origin in headers.getlist("origin")):
            return f"gofpower answers only its own page, at http://{self._hosts[0]}/", 403
        if "transfer-encoding" in headers:
            return "A request must state its length", 411
        if int(headers.get("content-length", 0)) > LARGEST_UPLOAD:
            return TOO_LARGE, 413
        return None

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def send_with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                MutableHeaders(scope=message).update(self._headers)
            await send(message)

        refusal = None if scope["type"] == "lifespan" else self._refusal(Headers(scope=scope))
        if refusal is None:
            await self._app(scope, receive, send_with_headers)
        elif scope["type"] == "websocket":
            await send({"type": "websocket.close"})  # before the handshake, this is a 403
        else:
            await PlainTextResponse(*refusal)(scope, receive, send)
