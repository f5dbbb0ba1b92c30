import pytest
from sqlalchemy import Engine, event


@pytest.fixture(autouse=True)
def no_waiting_for_the_disk():
    """nbgrader commits once for each cell, and a test's gradebook need not survive a power cut."""

    def hurry(connection, _):
        connection.execute("PRAGMA synchronous = OFF")

    event.listen(Engine, "connect", hurry)
    yield
    event.remove(Engine, "connect", hurry)
