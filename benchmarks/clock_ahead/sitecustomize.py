"""Python runs this at its start where this folder is on PYTHONPATH. It puts the time of day forward."""

import os
import time

import time_machine

time_machine.travel(time.time() + int(os.environ["CLOCK_AHEAD_SECONDS"])).start()
# The moved clock starts to run when it is first read.
time.time()
