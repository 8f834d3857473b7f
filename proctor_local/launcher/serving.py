"""Running the web server on a data folder, from its first request to a tidy end."""

import secrets
import signal
import socket
import time
from itertools import count
from pathlib import Path
from threading import Thread, current_thread, main_thread

from waitress.server import create_server

from proctor_local.domain.errors import RefusalError
from proctor_local.launcher.desktop import open_address
from proctor_local.launcher.giving_way import Doorman
from proctor_local.launcher.housekeeping import Housekeeper
from proctor_local.launcher.run_files import LOG_FILE, remove_address, write_address
from proctor_local.memory import collect_less_often
from proctor_local.passes import address_with_pass
from proctor_local.store import Store
from proctor_local.web.app import create_app
from proctor_local.web.state import AppState

HOST = "127.0.0.1"
# The same port each time lets a tab from the last start carry on.
_USUAL_PORT = 8737
_ANY_FREE_PORT = 0
_SERVER_THREADS = 6
_SECRET_BYTES = 24
_KNOCK_CHECKS_PER_TICK = 5
# At the end, how long to wait for the copy to the second folder, for running jobs to stop, and for
# the page that says goodbye to reach the browser.
_LAST_COPY_SECONDS = 10
_STOP_JOBS_SECONDS = 30
_GOODBYE_SECONDS = 0.2


def serve(folder: Path, port: int | None, *, open_browser: bool) -> None:
    """Starts the server and prints its address, and returns when the app has quit.

    The caller must hold the data folder's lock.
    """
    collect_less_often()
    store = Store(folder, asks_about_clock=True)
    state = AppState(store, secrets.token_urlsafe(_SECRET_BYTES), folder / LOG_FILE)
    address = _start_server(state, port)
    write_address(folder, address)
    _quit_on_signals(state)
    print(address, flush=True)
    if open_browser:
        Thread(target=open_address, args=(address_with_pass(address),), daemon=True).start()
    housekeeper = Housekeeper(state)
    _keep_house_until_quit(state, housekeeper, Doorman(folder))
    remove_address(folder)
    _finish_work(state, housekeeper)


def _start_server(state: AppState, port: int | None) -> str:
    """Starts the web server in a thread, and gives its address with the secret in it."""
    listener = _listen(_USUAL_PORT if port is None else port)
    server = create_server(
        create_app(state), sockets=[listener], threads=_SERVER_THREADS, ident="Proctor Local"
    )
    _, actual_port = listener.getsockname()
    Thread(target=server.run, name="server", daemon=True).start()
    return f"http://{HOST}:{actual_port}/?key={state.secret}"


def _listen(preferred_port: int) -> socket.socket:
    """A socket that listens on this PC only: on the preferred port, or else on any free port."""
    # On Windows, SO_REUSEADDR would let two programs share the port.
    option = getattr(socket, "SO_EXCLUSIVEADDRUSE", socket.SO_REUSEADDR)
    for port in (preferred_port, _ANY_FREE_PORT):
        listener = socket.socket()
        listener.setsockopt(socket.SOL_SOCKET, option, 1)
        try:
            listener.bind((HOST, port))
            listener.listen()
        except OSError:
            listener.close()
        else:
            return listener
    raise RefusalError("This PC doesn't let it open a local port.")


def _quit_on_signals(state: AppState) -> None:
    """Makes Ctrl+C and a request to terminate end the app tidily, if this is the main thread."""
    if current_thread() is main_thread():
        for number in (signal.SIGINT, signal.SIGTERM):
            signal.signal(number, lambda *_: state.quitting.set())


def _keep_house_until_quit(state: AppState, housekeeper: Housekeeper, doorman: Doorman) -> None:
    """Runs the timed jobs, and answers the "knocks" by which a new start asks if this one works.

    Returns when the app quits, or when it has lost files and must give way to the new start.
    """
    seconds_between_checks = Housekeeper.TICK_SECONDS / _KNOCK_CHECKS_PER_TICK
    for check in count(1):
        if state.quitting.wait(seconds_between_checks) or doorman.must_give_way():
            return
        if check % _KNOCK_CHECKS_PER_TICK == 0:
            housekeeper.tick()


def _finish_work(state: AppState, housekeeper: Housekeeper) -> None:
    """Makes the last backup, stops the running jobs and closes the store."""
    housekeeper.back_up()
    state.store.second_folder.wait(_LAST_COPY_SECONDS)
    # Python aborts if it ends while a thread is inside the solver.
    state.jobs.discard_all(_STOP_JOBS_SECONDS)
    time.sleep(_GOODBYE_SECONDS)
    state.store.close()
