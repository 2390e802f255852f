"""Just enough of the Bolt protocol to misbehave as a real Neo4j cannot be made to, on loopback."""

import contextlib
import socketserver
import struct
import threading
from contextlib import contextmanager

_HELLO, _GOODBYE, _RESET, _RUN = 0x01, 0x02, 0x0F, 0x10
_SUCCESS, _IGNORED, _FAILURE = b"\xb1\x70", b"\xb0\x7e", b"\xb1\x7f"


def _packed(values):
    texts = [text.encode() for pair in values.items() for text in pair]
    return bytes([0xA0 + len(values)]) + b"".join(b"\xd0" + bytes([len(text)]) + text for text in texts)


@contextmanager
def bolt_server(version, agent, failure=lambda statement: None):
    """Every statement has no rows, unless `failure` gives a code and a message for it. Yields the URI."""

    class Handler(socketserver.StreamRequestHandler):
        def message(self):
            data = b""
            while size := struct.unpack(">H", self.rfile.read(2))[0]:
                data += self.rfile.read(size)
            return data

        def handle(self):
            self.rfile.read(20)
            self.wfile.write(bytes([0, 0, *version[::-1]]))
            has_failed = False
            with contextlib.suppress(struct.error, OSError):
                while (data := self.message())[1] != _GOODBYE:
                    has_failed &= data[1] != _RESET
                    reply = (
                        _IGNORED if has_failed else _SUCCESS + _packed({"server": agent} if data[1] == _HELLO else {})
                    )
                    if not has_failed and data[1] == _RUN and (fault := failure(data)):
                        reply, has_failed = _FAILURE + _packed(dict(zip(("code", "message"), fault, strict=True))), True
                    self.wfile.write(struct.pack(">H", len(reply)) + reply + b"\0\0")

    with socketserver.ThreadingTCPServer(("127.0.0.1", 0), Handler) as server:
        server.daemon_threads = True
        threading.Thread(target=server.serve_forever, args=(0.02,), daemon=True).start()
        yield f"bolt://127.0.0.1:{server.server_address[1]}"
        server.shutdown()
