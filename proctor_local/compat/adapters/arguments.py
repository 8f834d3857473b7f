"""Released argument names for a function or class whose arguments have been renamed."""

import inspect
from typing import Any


def with_released_arguments(target: Any, **renamed: str) -> Any:
    """A wrapper of the function `target`, or a subclass of the class, that takes the old keywords.

    Each of `renamed` is written `released_name="present_name"`.
    """

    def with_present_names(keywords: dict[str, Any]) -> dict[str, Any]:
        return {renamed.get(name, name): value for name, value in keywords.items()}

    def call(*arguments: Any, **keywords: Any) -> Any:
        return target(*arguments, **with_present_names(keywords))

    def initialise(self: Any, *arguments: Any, **keywords: Any) -> None:
        target.__init__(self, *arguments, **with_present_names(keywords))

    adapter: Any = call
    if inspect.isclass(target):
        adapter = type(target.__name__, (target,), {"__init__": initialise})
    released_names = {present: released for released, present in renamed.items()}
    signature = inspect.signature(target)
    parameters = [
        parameter.replace(name=released_names.get(name, name))
        for name, parameter in signature.parameters.items()
    ]
    adapter.__signature__ = signature.replace(parameters=parameters)
    return adapter
