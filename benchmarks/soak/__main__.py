"""Runs jobs under random kills. Exits with 1 if any is lost, wrong or finished twice."""

import argparse
import random
import shutil
import sys
import tempfile
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from threadpoolctl import threadpool_limits

from benchmarks.soak.audit import audit, metric
from benchmarks.soak.clients import Caller, History
from benchmarks.soak.kills import ROUND, Victims
from benchmarks.soak.workload import orders
from benchmarks.timing import print_header, print_row
from tests.support.parts import separate_parts
from tests.support.service import client

_CLIENTS = 16
_JOBS_BETWEEN_KILLS = 40


def under_fire(callers, histories, victims, chance):
    """Kills are paced by jobs and not by the clock, so that a slow machine still gets through."""

    def accepted():
        return sum(bool(history.ids) for history in histories)

    with ThreadPoolExecutor(len(callers)) as threads:
        shares = [
            threads.submit(caller.work_through, histories[n :: len(callers)], random.Random(n))
            for n, caller in enumerate(callers)
        ]
        try:
            due = _JOBS_BETWEEN_KILLS
            while not all(share.done() for share in shares):
                time.sleep(0.05)
                if accepted() >= due:
                    victims.strike()
                    due = accepted() + 1 + chance.expovariate(1 / _JOBS_BETWEEN_KILLS)
                    if sys.stderr.isatty():
                        print(f"{accepted():,} jobs", end="\r", file=sys.stderr)
        finally:
            for caller in callers:
                caller.deadline = 0
        for share in shares:
            share.result()


def soak(options, folder):
    """Prints the report, and returns the faults."""
    histories = [History(order) for order in orders(options.jobs, options.seed)]
    chance, patience = random.Random(options.seed), 60 * options.minutes
    with separate_parts(folder) as parts:
        victims = Victims(parts, chance)
        parts.await_readiness()
        began = time.monotonic()
        callers = [Caller(client(parts.url), began + patience) for _ in range(_CLIENTS)]
        under_fire(callers, histories, victims, chance)
        seconds = time.monotonic() - began
        # The audit is to see only what has reached the disk.
        victims.kill("everything")
        auditor = Caller(parts.http, time.monotonic() + patience)
        findings = audit(auditor, histories, [program.output() for program in parts.programs])
        retries = metric(auditor, "patagium_retries_total")

    print_header("Killed", *ROUND)
    print_row("Times", *(victims.kills[kind] for kind in ROUND))
    print_header("Seed", "Time", "Sweeps", "Submissions retried", "Pieces queued again")
    sweeps = sum(history.order.analysis == "sweep" for history in histories)
    repeats = sum((caller.repeats for caller in callers), Counter())
    print_row(options.seed, f"{seconds:.0f} s", sweeps, f"{repeats['POST']:,}", retries)
    print_header("Jobs accepted", "Lost", "Wrong", "Finished twice")
    kinds = {"lost": findings.lost, "wrong": findings.wrong, "finished twice": findings.twice}
    print_row(f"{options.jobs - len(findings.unanswered):,}", *map(len, kinds.values()))
    kinds["not accepted"] = findings.unanswered
    return victims.unasked_exits + [
        f"{key} {kind}: {evidence}"
        for kind, found in kinds.items()
        for key, evidence in list(found.items())[:10]
    ]


if __name__ == "__main__":
    parser = argparse.ArgumentParser(prog="python -m benchmarks.soak", description=__doc__)
    parser.add_argument("--jobs", type=int, default=10_000)
    parser.add_argument("--seed", type=int, default=1, help="for the jobs and the draw of kills")
    parser.add_argument("--minutes", type=float, default=20, help="the most that the jobs may take")
    options = parser.parse_args()
    folder = Path(tempfile.mkdtemp(prefix="patagium-soak-"))
    with threadpool_limits(1):
        faults = soak(options, folder)
    if faults:
        sys.exit("\n".join(["", *faults, f"The data and the logs are in {folder}."]))
    shutil.rmtree(folder)
