"""Released argument names for a function or class whose arguments have been renamed."""

import inspect
from typing import Any


def with_released_arguments(target: Any, **renamed: str) -> Any:
    """`target`, taking each keyword of `renamed` in place of the argument that its value names."""

    def translated(keywords: dict[str, Any]) -> dict[str, Any]:
        return {renamed.get(name, name): value for name, value in keywords.items()}

    def call(*arguments: Any, **keywords: Any) -> Any:
        return target(*arguments, **translated(keywords))

    def initialise(self: Any, *arguments: Any, **keywords: Any) -> None:
        target.__init__(self, *arguments, **translated(keywords))

    adapter: Any = call
    if inspect.isclass(target):
        adapter = type(target.__name__, (target,), {"__init__": initialise})
    released = {today: name for name, today in renamed.items()}
    signature = inspect.signature(target)
    parameters = [
        p.replace(name=released.get(p.name, p.name)) for p in signature.parameters.values()
    ]
    adapter.__signature__ = signature.replace(parameters=parameters)
    return adapter
