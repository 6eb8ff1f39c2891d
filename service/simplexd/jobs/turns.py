"""Fair scheduling between tenants: choosing which queued job runs next.

The next job comes from the owner (tenant) with the fewest running jobs, and in a tie from the owner
whose last job started longest ago. A job's priority and age only order it among the jobs of the
same owner, so they never put one owner ahead of another.
"""

from __future__ import annotations

from sqlalchemy import Connection, Select, func, insert, select, update

from simplexd.jobs.tables import jobs, turns

CLAIMS = "simplexd claims"  # the lock held to claim a job, or to write the table `turns`


def _heads() -> Select[str, int | None, int, float | None]:
    """Build the SQL query that finds each owner's first queued job.

    The query gives one row for each owner that has queued jobs. The columns are the first job's id,
    the owner's limit on running jobs, the owner's number of running jobs, and the time at which the
    owner last started a job.

    The query jumps from one owner to the next in the index, so a long queue does not slow it down.
    """
    is_queued = jobs.c.state == "queued"
    least_owner = select(jobs.c.owner).where(is_queued).order_by(jobs.c.owner).limit(1)
    owners = select(least_owner.scalar_subquery().label("owner")).cte(recursive=True)
    following = least_owner.where(jobs.c.owner > owners.c.owner).correlate(owners)
    owners = owners.union_all(
        select(following.scalar_subquery()).select_from(owners).where(owners.c.owner.is_not(None))
    )
    own = select().select_from(jobs).where(jobs.c.owner == owners.c.owner).correlate(owners)
    first = own.where(is_queued).order_by(jobs.c.priority.desc(), jobs.c.number).limit(1)
    turn = select().select_from(turns).where(turns.c.owner == owners.c.owner).correlate(owners)
    parts = (
        first.add_columns(jobs.c.id),
        turn.add_columns(turns.c.most_running),
        own.add_columns(func.count()).where(jobs.c.state == "running"),
        turn.add_columns(turns.c.started_at),
    )
    is_found = owners.c.owner.is_not(None)
    return select(*(part.scalar_subquery() for part in parts)).select_from(owners).where(is_found)


_HEADS = _heads()


def next_in_turn(connection: Connection) -> str | None:
    """Return the id of the next queued job to run, or None if no job can start.

    A job cannot start while its owner is already running as many jobs as the owner's quota allows.
    """
    heads = [
        (running, last_start or 0.0, job_id)
        for job_id, most_running, running, last_start in connection.execute(_HEADS)
        if most_running is None or running < most_running
    ]
    return min(heads)[-1] if heads else None


def note_turn(connection: Connection, owner: str, **values: object) -> None:
    """Update or create a job owner's row in `turns`, the table used to schedule jobs fairly.

    `values` gives the columns to set: `started_at` (when the owner last started a job) or
    `most_running` (how many jobs the owner may run at once).

    The caller must hold the database lock named by the constant `CLAIMS`. Workers hold the same
    lock while they take a job from the queue.
    """
    if not connection.execute(update(turns).where(turns.c.owner == owner).values(values)).rowcount:
        connection.execute(insert(turns).values(owner=owner, **values))
