"""The program as a process of its own, on a data folder that the test provides."""

import subprocess
import sys
from http.cookiejar import CookieJar
from urllib.parse import urlencode
from urllib.request import HTTPCookieProcessor, ProxyHandler, Request, build_opener

FROM_SOURCE = (sys.executable, "-m", "proctor_local")


class Running:
    def __init__(self, folder, command=FROM_SOURCE, port=0, **options):
        self.folder = folder
        arguments = [*command, "--data-dir", str(folder), "--no-browser", "--port", str(port)]
        self.process = subprocess.Popen(arguments, stdout=subprocess.PIPE, text=True, **options)
        self.address = self.process.stdout.readline().strip()
        self.origin = self.address.partition("/?")[0]
        self.port = int(self.origin.rpartition(":")[2])
        self._opener = build_opener(ProxyHandler({}), HTTPCookieProcessor(CookieJar()))
        self._opener.open(self.address, timeout=60).close()

    def send(self, path, fields=None, body=None, headers=None):
        """The address that the answer came from, and its text."""
        data = body if fields is None else urlencode(fields).encode()
        with self._opener.open(
            Request(self.origin + path, data, headers or {}), timeout=60
        ) as answer:
            return answer.url.removeprefix(self.origin), answer.read().decode()

    def stop(self):
        self.process.terminate()
        self.process.communicate(timeout=60)

    def __enter__(self):
        return self

    def __exit__(self, *_):
        if not self.process.stdout.closed:
            self.stop()
