"""Passes: short-lived keys that stand in for the app's secret in a web address.

The browser is started with a pass, as other accounts on the PC can see its command line. A pass has
the form "ticket.signature", where the ticket is the time and a random part, joined by a hyphen.
`web.access` sees to it that each pass works only once.
"""

import hmac
import secrets
import time

_VALID_SECONDS = 10 * 60
_SIGNATURE_LENGTH = 32


def address_with_pass(address: str) -> str:
    """`address`, which must end in "key=<secret>", with a new pass in place of the secret."""
    start, _, secret = address.rpartition("key=")
    ticket = f"{int(time.time())}-{secrets.token_hex(8)}"
    return f"{start}key={_with_signature(ticket, secret)}"


def is_pass(offered: str, secret: str) -> bool:
    """Whether `offered` is a pass that was made from `secret` within ten minutes of now."""
    ticket, _, _ = offered.rpartition(".")
    expected = _with_signature(ticket, secret)
    if not hmac.compare_digest(offered.encode(errors="replace"), expected.encode(errors="replace")):
        return False
    made_at, _, _ = ticket.partition("-")
    return abs(time.time() - int(made_at)) < _VALID_SECONDS


def _with_signature(ticket: str, secret: str) -> str:
    signature = hmac.new(secret.encode(), ticket.encode(errors="replace"), "sha256")
    return f"{ticket}.{signature.hexdigest()[:_SIGNATURE_LENGTH]}"
