"""Who may use the app, and what a page gives away."""

import pytest

from tests.builders import at, post, proctor, term

START = term([proctor("Ann")], [post("a", at(0, 9))], "Ann:a")
REMOVE = "/terms/t/shifts/a/Ann/remove"


def test_only_the_secret_gives_the_cookie(visit):
    stranger = visit(START).app.test_client()
    for answer in (
        stranger.get("/terms/t/proctors/"),
        stranger.get("/?key=wrong"),
        stranger.post(REMOVE),
    ):
        assert answer.status_code == 403
        assert "Ann" not in answer.text
    admitted = stranger.get("/?key=secret")
    assert "HttpOnly" in admitted.headers["Set-Cookie"]
    assert admitted.location == "/"
    assert "Ann" in stranger.get("/terms/t/proctors/").text


def test_a_foreign_host_is_refused_even_with_the_secret(visit):
    answer = visit(START).client.get("/?key=secret", headers={"Host": "other.invalid"})
    assert answer.status_code == 400


@pytest.mark.parametrize(
    "headers",
    [
        {"Origin": "http://other.invalid"},
        {"Origin": "http://localhost:81"},
        {"Origin": "null"},
        {"Sec-Fetch-Site": "same-site"},
        {"Referer": "http://localhost.invalid/"},
    ],
)
def test_a_cross_site_write_is_refused(visit, headers):
    office = visit(START)
    assert office.client.post(REMOVE, headers=headers).status_code == 403
    assert office.term == START
    assert office.client.post(REMOVE, headers={"Origin": "http://localhost"}).status_code == 303


def test_a_redirect_never_leaves_the_app(visit):
    headers = {"HX-Current-URL": "http://localhost//other.invalid/x"}
    assert visit(START).client.post(REMOVE, headers=headers).location == "/other.invalid/x"


def test_pages_carry_a_strict_policy(visit):
    policy = visit(START).get("").headers["Content-Security-Policy"]
    assert "default-src 'none'" in policy
    assert "unsafe" not in policy


def test_an_unexpected_error_is_a_plain_page_and_a_log_entry(visit, monkeypatch, caplog):
    office = visit(START)
    monkeypatch.setattr(office.store, "history", lambda *_: 1 / 0)
    answer = office.get("history")
    assert answer.status_code == 500
    assert "Something went wrong" in answer.text
    assert "ZeroDivisionError" not in answer.text
    assert "ZeroDivisionError" in caplog.text
