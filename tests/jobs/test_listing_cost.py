from sqlalchemy import event

from simplexd.jobs.attempts import Attempts
from simplexd.jobs.postgres import PostgresDatabase
from simplexd.jobs.store import Store
from simplexd.jobs.usage import Usage
from simplexd.operations.settings import Settings
from tests.support.postgres import query


def test_a_page_and_the_next_job_are_read_from_an_index_even_before_postgresql_has_statistics(
    postgres,
):
    url = postgres.new_database()
    database = PostgresDatabase(url)
    database.prepare()
    query(
        url,
        "INSERT INTO simplexd_jobs (id, owner, state, priority, attempts, created_at, fingerprint,"
        " request_id) SELECT n, '', 'done', 0, 1, 0, '', '' FROM generate_series(1, 5000) n",
    )
    plans = []

    @event.listens_for(database.engine, "before_cursor_execute")
    def explain(connection, cursor, statement, parameters, *_):
        plans.append(str(cursor.execute(f"EXPLAIN {statement}", parameters).fetchall()))

    assert Attempts(database, 6).next_in_turn() is None
    page = Store(database, Settings(), Usage()).newest("", None, None, 100)
    database.close()
    assert [job.id for job in page] == [str(number) for number in range(5000, 4900, -1)]
    assert "Index Scan Backward" in plans[1]
    assert not any("Sort" in plan or "Seq Scan" in plan for plan in plans)
