import pytest

from proctor_local.compat import importing
from tests.compat.guard import LOOK_UP


@pytest.fixture(autouse=True)
def released_names_allowed(monkeypatch):
    monkeypatch.setattr(importing, "look_up", LOOK_UP)
