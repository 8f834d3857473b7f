from typing import NamedTuple

from proctor_local.domain.people import Proctor


class Load(NamedTuple):
    proctor: Proctor
    shifts: int
    share: float
    unfavourable: list[int]
