"""The screens, each a module with a Flask blueprint called `screen`.

A view reads its request, calls `domain` to decide and to edit, and renders the answer.
"""
