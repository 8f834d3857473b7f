"""The store that most tests of this folder start from."""

import pytest

from tests.store import fixtures


@pytest.fixture
def filled(store):
    """A store that holds the term of `fixtures`, with its history."""
    fixtures.fill(store)
    return store
