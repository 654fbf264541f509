"""The real settings, with a meter round each request and one more route."""

from reliability_web.settings import *  # noqa: F403
from reliability_web.settings import MIDDLEWARE

MIDDLEWARE = ["tests.benchmarks.rush.yardstick.meter", *MIDDLEWARE]
ROOT_URLCONF = "tests.benchmarks.rush.yardstick"
