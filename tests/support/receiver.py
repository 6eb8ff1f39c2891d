"""A receiver of callbacks on loopback."""

import base64
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

from standardwebhooks.webhooks import Webhook

SECRET = "whsec_" + base64.b64encode(bytes(range(24))).decode()


class Receiver(ThreadingHTTPServer):
    """Answers with each of `statuses` in turn, and then with 204.

    `calls` has the path, the id, the job and the status of each call whose signature holds.
    """

    def __init__(self, statuses=()):
        super().__init__(("127.0.0.1", 0), _Handler)
        self.statuses = iter(statuses)
        self.calls = []
        self.host = f"127.0.0.1:{self.server_port}"
        self.url = f"http://{self.host}/ended"
        self.flags = ("--webhook-hosts", self.host, "--webhook-secret", SECRET)

    def taken(self):
        return [job for _, _, job, status in self.calls if status == 204]

    def handle_error(self, *_):
        """A sender that is killed leaves half a request."""

    def __enter__(self):
        threading.Thread(target=self.serve_forever, args=[0.02], daemon=True).start()
        return self

    def __exit__(self, *_):
        self.shutdown()
        self.server_close()


class _Handler(BaseHTTPRequestHandler):
    def do_POST(self):
        body = self.rfile.read(int(self.headers["Content-Length"]))
        job = Webhook(SECRET).verify(body, dict(self.headers))
        status = next(self.server.statuses, 204)
        self.server.calls.append((self.path, self.headers["webhook-id"], job, status))
        self.send_response(status)
        self.send_header("Location", "/elsewhere")
        self.end_headers()

    def log_message(self, *_):
        pass
