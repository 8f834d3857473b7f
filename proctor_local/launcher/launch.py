import logging
import os
import secrets
import signal
import socket
import time
from contextlib import suppress
from itertools import count
from logging.handlers import RotatingFileHandler
from pathlib import Path
from threading import Thread, current_thread, main_thread

from filelock import FileLock, Timeout
from platformdirs import user_data_path

from proctor_local.domain.errors import RefusalError
from proctor_local.launcher.desktop import open_address, tell_user
from proctor_local.launcher.giving_way import Doorman, knock
from proctor_local.memory import collect_less_often
from proctor_local.passes import address_with_pass

HOST = "127.0.0.1"
# The same port each time lets a tab from the last start carry on.
_USUAL_PORT = 8737
_ADDRESS_FILE, _LOG_FILE = "address.txt", "proctor-local.log"
_WAIT_SECONDS, _LOG_BYTES = 30, 500_000
_LOOKS_A_TICK, _COPY_SECONDS = 5, 10
_log = logging.getLogger(__name__)


def launch(data_dir: Path | None, port: int | None, *, open_browser: bool) -> None:
    """Runs until the user quits, or has had no tab open for a while."""
    folder = (data_dir or user_data_path("Proctor Local", appauthor=False)).resolve()
    try:
        _launch(folder, port, open_browser)
    except RefusalError as refusal:
        if open_browser:
            tell_user(f"Proctor Local can't start. {refusal}")
        raise
    except Exception as error:
        _log.exception("The start failed")
        if open_browser:
            tell_user(
                f"Proctor Local can't start: {error}. The details are in {folder / _LOG_FILE}."
            )
        raise


def _launch(folder: Path, port: int | None, open_browser: bool) -> None:
    lock = FileLock(folder / "running.lock")
    try:
        _make_private(folder)
        running = _running_copy(lock, folder)
        if running is None:
            _start_log(folder / _LOG_FILE)
    except OSError as error:
        raise RefusalError(
            f"It can't write to its data folder, {folder}: {error.strerror}."
        ) from error
    if running:
        _announce(*running, open_browser)
        return
    try:
        _serve(folder, port, open_browser)
    finally:
        with suppress(OSError):
            (folder / _ADDRESS_FILE).unlink()
        lock.release()


def _make_private(folder: Path) -> None:
    """On Windows, the user's own application data folder is private already."""
    os.umask(0o077)
    folder.mkdir(parents=True, exist_ok=True)
    if os.name == "posix" and folder.stat().st_uid == os.getuid():
        folder.chmod(folder.stat().st_mode & 0o700)


def _running_copy(lock: FileLock, folder: Path) -> tuple[str, bool] | None:
    """The address of the copy that holds the lock, and if it answers; None once this holds it."""
    deadline = time.monotonic() + _WAIT_SECONDS
    while time.monotonic() < deadline:
        with suppress(Timeout):
            lock.acquire(blocking=False)
            with suppress(OSError):
                (folder / _ADDRESS_FILE).unlink()
            return None
        # It may be just starting, or just closing.
        time.sleep(0.2)
        with suppress(OSError):
            if (address := (folder / _ADDRESS_FILE).read_text()).endswith("\n"):
                answered = knock(folder, folder / _ADDRESS_FILE)
                if (folder / _ADDRESS_FILE).exists():
                    return address.strip(), answered
    raise RefusalError("Another copy is running but doesn't answer. Restart the PC, and try again.")


def _start_log(path: Path) -> None:
    handler = RotatingFileHandler(path, maxBytes=_LOG_BYTES, backupCount=3, encoding="utf-8")
    logging.basicConfig(
        handlers=[handler], format="%(asctime)s %(levelname)s %(name)s: %(message)s"
    )
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)


def _listening(port: int | None) -> socket.socket:
    for candidate in (_USUAL_PORT if port is None else port, 0):
        listener = socket.socket()
        # On Windows, "reuse" would let two programs share the port.
        option = getattr(socket, "SO_EXCLUSIVEADDRUSE", socket.SO_REUSEADDR)
        listener.setsockopt(socket.SOL_SOCKET, option, 1)
        try:
            listener.bind((HOST, candidate))
            listener.listen()
        except OSError:
            listener.close()
        else:
            return listener
    raise RefusalError("This PC doesn't let it open a local port.")


def _serve(folder: Path, port: int | None, open_browser: bool) -> None:
    from waitress.server import create_server

    from proctor_local.launcher.housekeeping import Housekeeper
    from proctor_local.store import Store
    from proctor_local.web.app import create_app
    from proctor_local.web.state import AppState

    collect_less_often()
    state = AppState(Store(folder), secrets.token_urlsafe(24), folder / _LOG_FILE)
    listener = _listening(port)
    server = create_server(create_app(state), sockets=[listener], threads=6, ident="Proctor Local")
    address = f"http://{HOST}:{listener.getsockname()[1]}/?key={state.secret}"
    Thread(target=server.run, name="server", daemon=True).start()
    # A full disk must not keep the office from reading its schedule.
    with suppress(OSError):
        (folder / _ADDRESS_FILE).write_text(f"{address}\n")
    if current_thread() is main_thread():
        for number in (signal.SIGINT, signal.SIGTERM):
            signal.signal(number, lambda *_: state.quitting.set())
    print(address, flush=True)
    if open_browser:
        Thread(target=open_address, args=(address_with_pass(address),), daemon=True).start()
    housekeeper, doorman = Housekeeper(state), Doorman(folder)
    for look in count(1):
        if state.quitting.wait(Housekeeper.TICK_SECONDS / _LOOKS_A_TICK) or doorman.must_give_way():
            break
        if look % _LOOKS_A_TICK == 0:
            housekeeper.tick()
    with suppress(OSError):
        (folder / _ADDRESS_FILE).unlink()
    housekeeper.back_up()
    state.store.second_folder.wait(_COPY_SECONDS)
    # Python aborts if it ends while a thread is inside the solver.
    state.jobs.discard_all(_WAIT_SECONDS)
    # Time for the page that says goodbye to leave.
    time.sleep(0.2)
    state.store.close()


def _announce(address: str, takes_passes: bool, open_browser: bool) -> None:
    print(address, flush=True)
    if open_browser:
        open_address(address_with_pass(address) if takes_passes else address)
