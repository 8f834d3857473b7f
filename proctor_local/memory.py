import gc


def collect_less_often() -> None:
    """Terms and PDF tables are many small objects with few cycles, so a search is mostly waste."""
    gc.set_threshold(50_000, 20, 20)
