"""Bounds on what one request may ask for."""

from __future__ import annotations

from dataclasses import dataclass

from simplexd.model.errors import TooLargeError

LARGEST_VALUE = 480 * 2**20  # to store: PostgreSQL cannot dump a value of half a gigabyte


@dataclass(frozen=True, slots=True)
class Limits:
    """The size limits on a request, with the service's defaults.

    Each field whose name starts with `max_` is the service setting of the same name. The other
    fields are derived from the service's settings.
    """

    max_body_bytes: int = 256 * 2**20
    max_rows: int = 5_000_000
    max_columns: int = 5_000_000
    max_nonzeros: int = 20_000_000
    max_json_depth: int = 32
    max_batch_requests: int = 10_000
    max_model_bytes: int = 256 * 2**20
    max_result_bytes: int = 400 * 2**20
    max_trace_steps: int = 10_000
    max_tableau_rows: int = 50
    max_tableau_columns: int = 100
    most_listed_names: int = 1_000_000  # that lists like x1, ..., x9 in a text may expand to
    most_threads: int | None = None
    memory_cap: int | None = None

    def check_threads(self, threads: int) -> None:
        if self.most_threads is not None and threads > self.most_threads:
            message = f"at most {self.most_threads}, which is the number of this service's workers"
            raise TooLargeError.at("options.threads", message)

    def check_result(self, size: int) -> None:
        if size > self.max_result_bytes:
            raise TooLargeError(
                f"The result takes {size:,} bytes, and at most {self.max_result_bytes:,} are sent. "
                "Ask for less with `fields`, or use shorter names."
            )

    def check_batch(self, requests: int) -> None:
        if requests > self.max_batch_requests:
            message = f"a batch holds at most {self.max_batch_requests:,} requests"
            raise TooLargeError.at("requests", message)

    def check_shape(
        self, location: str, rows: int = 0, columns: int = 0, nonzeros: int = 0
    ) -> None:
        """Raise TooLargeError if the number of rows, columns or nonzeros exceeds its limit.

        `location` is the place in the input that the error message points to.
        """
        if rows <= self.max_rows and columns <= self.max_columns and nonzeros <= self.max_nonzeros:
            return
        for count, limit, what in (
            (rows, self.max_rows, "rows"),
            (columns, self.max_columns, "columns"),
            (nonzeros, self.max_nonzeros, "nonzeros"),
        ):
            if count > limit:
                raise TooLargeError.at(location, f"the model has more than {limit:,} {what}")


# The most that any limit on a model may be, which is also the limit in the caller's own process.
# The solver's indices have 32 bits, and count the slacks and artificials with their entries too.
IN_PROCESS = Limits(max_body_bytes=2**40, max_rows=2**28, max_columns=2**28, max_nonzeros=2**29)
