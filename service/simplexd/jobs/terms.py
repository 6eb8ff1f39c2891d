"""The time and size limits in force when a job was accepted.

They are stored with the job, so the settings of the worker that runs it do not matter.
"""

from __future__ import annotations

from dataclasses import asdict, dataclass

import orjson

from simplexd.model.limits import IN_PROCESS, LARGEST_VALUE, Limits
from simplexd.operations.settings import Settings

_NO_LIMIT = 2**31 - 1


@dataclass(frozen=True, slots=True)
class Terms:
    """The time and size limits under which a job was accepted.

    `sizes` maps the names of size limits (fields of the class `Limits`) to their values. Limits
    that depend on the machine are left out.
    """

    time_limit: float
    max_time_limit: float
    sizes: dict[str, int]

    def to_json(self) -> str:
        return orjson.dumps(self).decode()


def terms_of(settings: Settings) -> Terms:
    return Terms(settings.job_time_limit, settings.max_job_time_limit, _sizes(settings.limits()))


def read_terms(text: str | None, settings: Settings) -> Terms:
    """Parse `text`, the JSON of the time and size limits that were stored with a job.

    `text` is None if the job was stored by a release that did not record limits. Generous limits
    are then returned, since the job already passed the checks when it was submitted.
    """
    if text is not None:
        return Terms(**orjson.loads(text))
    unlimited = dict.fromkeys(["max_tableau_rows", "max_tableau_columns"], _NO_LIMIT)
    own = {"max_trace_steps": settings.max_trace_steps, "max_result_bytes": LARGEST_VALUE}
    own["max_json_depth"] = max(settings.max_json_depth, IN_PROCESS.max_json_depth)
    return Terms(settings.job_time_limit, _NO_LIMIT, _sizes(IN_PROCESS) | unlimited | own)


def _sizes(limits: Limits) -> dict[str, int]:
    return {name: size for name, size in asdict(limits).items() if name.startswith("max_")}
