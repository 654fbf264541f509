"""Tells workers that there is work. A message carries nothing, so losing one only delays a run by a moment."""

import logging
import threading
from functools import cache
from typing import TYPE_CHECKING

from django.conf import settings

if TYPE_CHECKING:
    from celery import Celery

TASK = "jobs.work"
QUEUE = "reliability-web"
TIMEOUTS = {"socket_connect_timeout": 1, "socket_timeout": 1}

logger = logging.getLogger(__name__)
wake_up = threading.Event()  # for a worker in this process
_sending = threading.Semaphore(2)


@cache
def celery_app() -> "Celery":
    from celery import Celery  # slow to import, and most sites never need it
    from kombu.common import Broadcast

    app = Celery("reliability_web", broker=settings.REDIS_URL, fixups=[])
    app.conf.update(
        task_queues=[Broadcast(QUEUE)],  # every idle worker joins in, and nothing piles up while none is running
        task_default_queue=QUEUE,
        task_ignore_result=True,
        broker_connection_retry_on_startup=True,
        broker_connection_max_retries=None,
        worker_cancel_long_running_tasks_on_connection_loss=True,  # silences a warning; a started task goes on
        worker_enable_remote_control=False,
        worker_hijack_root_logger=False,
        worker_redirect_stdouts=False,
    )
    return app


def wake_workers() -> None:
    """Returns at once, whatever state the broker is in."""
    wake_up.set()
    if settings.REDIS_URL and _sending.acquire(blocking=False):
        threading.Thread(target=_send, name="jobs-wake", daemon=True).start()


def _send() -> None:
    try:
        app = celery_app()
        with app.connection_for_write(transport_options=TIMEOUTS | {"max_retries": 0}) as link:
            # Unless the sender declares the exchange, the message is not broadcast but silently dropped.
            app.send_task(TASK, connection=link, retry=False, declare=[app.amqp.queues[QUEUE].exchange])
    except Exception as error:
        logger.warning("The broker is down, so workers will find the run by themselves: %s", error)
    finally:
        _sending.release()


def state() -> str:
    if not settings.REDIS_URL:
        return "embedded"
    import redis

    try:
        with redis.Redis.from_url(settings.REDIS_URL, retry=None, **TIMEOUTS) as client:
            client.ping()
    except (redis.RedisError, ValueError):
        return "down"
    return "ok"
