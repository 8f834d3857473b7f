"""Runs the `proctor-local` command for `python -m proctor_local` and for the executable."""

from proctor_local.cli import main

main()
