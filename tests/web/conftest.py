import html
import io
import re

import pytest
from jinja2 import BytecodeCache

from proctor_local.web.app import create_app
from proctor_local.web.state import AppState
from tests.builders import at

HTMX = {"HX-Request": "true"}


class CompiledTemplates(BytecodeCache):
    """Shared by every app that the tests make, as compiling takes longer than most tests."""

    def __init__(self):
        self.known = {}

    def load_bytecode(self, bucket):
        bucket.code = self.known.get((bucket.key, bucket.checksum))

    def dump_bytecode(self, bucket):
        self.known[bucket.key, bucket.checksum] = bucket.code


COMPILED_TEMPLATES = CompiledTemplates()


class Visitor:
    """Uses the app without a browser, on the term with the id "t"."""

    def __init__(self, store):
        self.store, self.state = store, AppState(store, "secret")
        self.app = create_app(self.state)
        self.app.jinja_env.bytecode_cache = COMPILED_TEMPLATES
        self.client = self.app.test_client()
        self.client.get("/?key=secret")

    @property
    def term(self):
        return self.store.term("t")

    def get(self, path):
        return self.client.get(self.whole(path), follow_redirects=True)

    def words(self, path):
        return html.unescape(" ".join(re.sub("<[^>]*>", " ", self.get(path).text).split()))

    def post(self, path, **fields):
        return self.client.post(self.whole(path), data=fields)

    def hidden(self, path, name="seen"):
        return re.search(rf'name="{name}" value="([^"]*)"', self.get(path).text)[1]

    def upload(self, kind, text):
        answer = self.post(f"import/{kind}", file=(io.BytesIO(text.encode()), f"{kind}.csv"))
        return answer.location

    def confirm(self, preview):
        return self.post(f"{preview}/confirm", seen=self.hidden(preview))

    def finish(self, kind):
        assert self.state.jobs.get(f"t/{kind}").finished.wait(120)

    @staticmethod
    def whole(path):
        return path if path.startswith("/") else f"/terms/t/{path}"


@pytest.fixture
def visit(store):
    def open_term(term):
        store.add(term, "Start")
        return Visitor(store)

    return open_term


@pytest.fixture
def desk(tmp_path):
    """On the morning of day 14, so that day 0 is over and day 20 is to come."""
    from tests.web.desk import Desk

    opened = Desk(tmp_path, at(14, 8))
    yield opened
    opened.store.close()
