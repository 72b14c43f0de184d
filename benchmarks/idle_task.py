"""The load benchmark's baseline: Celery as it comes, with one task that does nothing."""

import sys

from celery import Celery


def idle_task(redis_url):
    """Redis is both its broker and its result backend."""
    app = Celery("baseline", broker=redis_url, backend=redis_url)

    @app.task(name="nothing")
    def nothing():
        pass

    return nothing


if __name__ == "__main__":
    idle_task(sys.argv[1]).app.worker_main(["worker", "--concurrency=1", "--loglevel=warning"])
