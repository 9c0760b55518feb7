import os
import re
import signal
from concurrent.futures import ThreadPoolExecutor

import pytest

from tests.cases import case
from tests.servers import eventually


@pytest.mark.skipif(not hasattr(signal, "SIGSTOP"), reason="Needs to pause a process.")
def test_processes_share_the_port_the_jobs_and_the_metrics_and_end_together(install):
    # With no sweep for an hour, only a sibling's word can start the job that it has queued.
    install.environment |= {"LEAKPATH_PROCESSES": "2", "LEAKPATH_SWEEP_SECONDS": "3600"}
    first = install.serve().make_token().server.pid
    well = install.api("wells/import/", case("subsea-dhsv-failed"))["id"]
    # The first must hold no lock when it is paused.
    eventually(lambda: not install.api("fleet/trend/")["not_filled"])

    os.kill(first, signal.SIGSTOP)
    assert install.api(f"wells/{well}/confidence/")["status"] == "queued"
    with ThreadPoolExecutor(4) as pool:
        assert set(pool.map(lambda _: install.request("GET", "/healthz")[0], range(20))) == {200}
    os.kill(first, signal.SIGCONT)
    eventually(lambda: install.api(f"wells/{well}/confidence/")["status"] == "current")

    metrics = install.request("GET", "/metrics")[1].decode()
    assert float(re.search(r'request_seconds_count{status="2xx"} (\S+)', metrics)[1]) >= 24
    os.kill(first, signal.SIGKILL)

    def is_free():
        try:
            install.request("GET", "/healthz")
        except OSError:
            return True

    eventually(is_free)
