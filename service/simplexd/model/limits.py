"""Bounds on what one request may ask for."""

from __future__ import annotations

from dataclasses import dataclass

from simplexd.model.errors import TooLargeError


@dataclass(frozen=True, slots=True)
class Limits:
    """The service's defaults. Each is a setting of the same name."""

    max_body_bytes: int = 256 * 2**20
    max_rows: int = 5_000_000
    max_columns: int = 5_000_000
    max_nonzeros: int = 20_000_000
    max_trace_steps: int = 10_000

    def check_shape(
        self, location: str, rows: int = 0, columns: int = 0, nonzeros: int = 0
    ) -> None:
        for count, limit, what in (
            (rows, self.max_rows, "rows"),
            (columns, self.max_columns, "columns"),
            (nonzeros, self.max_nonzeros, "nonzeros"),
        ):
            if count > limit:
                raise TooLargeError.at(location, f"the model has more than {limit:,} {what}")


# In the caller's own process, the size of a model is bounded only by 32-bit indices.
IN_PROCESS = Limits(max_body_bytes=2**40, max_rows=2**28, max_columns=2**28, max_nonzeros=2**29)
