"""The largest inputs, which bound the memory that a run takes. docs/command.md lists them."""

from .messages import Refusal

TABLE_BYTES = 500_000_000
TABLE_CELLS = 20_000_000
TABLE_COLUMNS = 16_384
LINE_LETTERS = 1_000_000
SNIRF_BYTES = 2_000_000_000
SNIRF_VALUES = 100_000_000
SNIRF_CHANNELS = 20_000
SNIRF_STIMULI = 1_000_000


def check_size(count: int, limit: int, things: str) -> None:
    if count > limit:
        raise Refusal(
            f"it is too large, with {count:,} {things} or more where the limit is {limit:,}. "
            "Split it into parts"
        )
