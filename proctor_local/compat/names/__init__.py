"""Where each released name is now. Modules are written without "proctor_local."."""

from proctor_local.compat.names import domain, files, program, reports, solver, store, web

MOVED_NAMES: dict[str, dict[str, str]] = {
    **domain.MOVED,
    **files.MOVED,
    **program.MOVED,
    **reports.MOVED,
    **solver.MOVED,
    **store.MOVED,
    **web.MOVED,
}
"""By released module and name: the "module:name" that stands for the name today."""
