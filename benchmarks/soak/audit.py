"""Holds what the clients were told against the service's records, counters and logs."""

from collections import Counter
from contextlib import suppress
from dataclasses import dataclass, field

import orjson
from prometheus_client.parser import text_string_to_metric_families

from benchmarks.soak.workload import is_right


@dataclass
class Findings:
    """Each maps an order's key, or a stray job's id, to the evidence."""

    lost: dict[str, str] = field(default_factory=dict)
    wrong: dict[str, str] = field(default_factory=dict)
    twice: dict[str, str] = field(default_factory=dict)
    unanswered: dict[str, str] = field(default_factory=dict)


def audit(caller, histories, logs):
    findings = Findings()
    logged = _logged_endings(logs)
    for history in histories:
        _review(caller, history, findings)
        if any(logged[job_id] > 1 for job_id in history.ids):
            findings.twice[history.order.key] = "workers logged its ending more than once"

    listed = _all_jobs(caller)
    strays = listed.keys() - {job_id for history in histories for job_id in history.ids}
    # A submission that got no answer may have made a job all the same.
    for stray in sorted(strays)[len(findings.unanswered) :]:
        findings.twice[stray] = "no client was told of this job, so a retry made a second one"
    ended = sum("finished_at" in job for job in listed.values())
    counted = metric(caller, "patagium_job_outcomes_total")
    for extra in range(counted - ended):
        findings.twice[f"ending {extra + 1}"] = f"{counted} endings were counted for {ended} jobs"
    return findings


def metric(caller, name):
    """Summed over its labels."""
    families = text_string_to_metric_families(caller.call("GET", "/metrics").text)
    return int(
        sum(each.value for family in families for each in family.samples if each.name == name)
    )


def _review(caller, history, findings):
    order = history.order
    if not history.ids:
        findings.unanswered[order.key] = str(history.refusals or "the time ran out")
        return
    path = f"/v1/jobs/{history.ids[0]}"
    job, download = caller.call("GET", path), caller.call("GET", f"{path}/result")
    history.note(job)
    if history.refusals or not history.endings:
        findings.lost[order.key] = f"{path}: {history.refusals or 'never ended'}"
    elif job.json()["status"] != "succeeded":
        findings.wrong[order.key] = f"{path}: {job.text[:1000]}"
    elif download.status_code != 200:
        findings.lost[order.key] = f"{path}/result: {download.text[:200]}"
    else:
        result = orjson.loads(download.content)
        history.note_result(result)
        if len(history.digests) > 1 or not is_right(order.analysis, order.request, result):
            findings.wrong[order.key] = f"{path}: its result changed, or is not the solver's"
    if len(history.ids) > 1 or len(history.endings) > 1 or history.reopened:
        findings.twice[order.key] = f"seen as {history.ids}, with the endings {history.endings}"


def _logged_endings(logs):
    """For each job, the most times that the commit of any one piece was logged as its ending."""
    pieces, jobs = Counter(), Counter()
    for line in (line for log in logs for line in log.splitlines()):
        # Redis's lines are not JSON, and nor is one that a kill cut short.
        with suppress(orjson.JSONDecodeError):
            entry = orjson.loads(line)
            if entry["message"] in ("job succeeded", "job failed"):
                pieces[entry["job_id"], entry["piece"]] += 1
    for (job_id, _), count in pieces.items():
        jobs[job_id] = max(jobs[job_id], count)
    return jobs


def _all_jobs(caller):
    jobs, query = {}, {"limit": 1000}
    while True:
        page = caller.call("GET", "/v1/jobs", params=query).json()
        jobs |= {job["id"]: job for job in page["jobs"]}
        if "next_cursor" not in page:
            return jobs
        query["cursor"] = page["next_cursor"]
