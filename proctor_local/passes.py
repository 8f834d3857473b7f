"""A key that works once. The browser gets one, as other accounts can see its command line."""

import hmac
import secrets
import time

_MOST_SECONDS = 10 * 60


def _signed(secret: str, ticket: str) -> str:
    signature = hmac.new(secret.encode(), ticket.encode(errors="replace"), "sha256")
    return f"{ticket}.{signature.hexdigest()[:32]}"


def address_with_pass(address: str) -> str:
    start, _, secret = address.rpartition("key=")
    return f"{start}key={_signed(secret, f'{int(time.time())}-{secrets.token_hex(8)}')}"


def is_pass(offered: str, secret: str) -> bool:
    ticket = offered.rpartition(".")[0]
    genuine = hmac.compare_digest(
        offered.encode(errors="replace"), _signed(secret, ticket).encode(errors="replace")
    )
    return genuine and abs(time.time() - int(ticket.partition("-")[0])) < _MOST_SECONDS
