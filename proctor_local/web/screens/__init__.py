"""The screens, each a module with a Flask blueprint called `screen`.

A view reads its request, calls `domain` to decide and to edit, and renders the answer.

A view that saves hands `change` an edit: a function from one term to the next, often nested in the
view. The edit is given the latest term, which another request may have changed since `term()` was
loaded. That is why an edit looks its proctor or post up again.

A form whose input has errors is called refused. It is shown again, with the errors.
"""
