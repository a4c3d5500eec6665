"""What batch systems do: limit memory, and mount file systems that have no locks."""

import json
import shutil
import subprocess
import sys

import pytest

import gofpower as gp
from gofpower.engine import control_groups

LIMIT, NONE = "300000000", "9223372036854771712"
JOB = "sys/fs/cgroup/system.slice/slurmstepd.scope/job_7"
MACHINES = {
    "nested": {
        "proc/self/cgroup": "0::/system.slice/slurmstepd.scope/job_7/step_0/user/task_0",
        f"{JOB}/memory.max": LIMIT,
        f"{JOB}/step_0/memory.max": "900000000",
        f"{JOB}/step_0/user/task_0/memory.max": "max",
    },
    "version 1": {
        "proc/self/cgroup": "5:cpuset:/other\n4:memory:/slurm/uid_1/job_7/step_0\n0::/",
        "sys/fs/cgroup/memory/memory.limit_in_bytes": NONE,
        "sys/fs/cgroup/memory/slurm/uid_1/job_7/memory.limit_in_bytes": LIMIT,
        "sys/fs/cgroup/memory/slurm/uid_1/job_8/memory.limit_in_bytes": "1000",
    },
    "mounted elsewhere": {
        "proc/self/cgroup": "4:cpu,memory:/docker/abc/job",
        "proc/self/mountinfo": "30 25 0:26 /docker/abc /cgroup rw shared:9 - cgroup cgroup rw,cpu,memory",
        "cgroup/job/memory.limit_in_bytes": LIMIT,
    },
    "container": {"proc/self/cgroup": "0::/../..", "sys/fs/cgroup/memory.max": LIMIT},
}


@pytest.mark.parametrize("machine", MACHINES)
def test_the_memory_limit_of_a_job_counts(machine, tmp_path, monkeypatch):
    for name, content in MACHINES[machine].items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(content + "\n")
    monkeypatch.setattr(control_groups, "_ROOT", tmp_path)
    with pytest.raises(ValueError, match="this job is limited to 300 MB"):
        gp.many_crit(2, 21, n=10, M=2 * 10**7)


NO_LOCKS = """
#define _GNU_SOURCE
#include <dlfcn.h>
#include <errno.h>
#include <stdlib.h>
#define WITHOUT_LOCKS(name) int name(int file, int command, void *argument) { \\
    if (command >= 5 && command <= 7) { errno = atoi(getenv("LOCK_ERROR")); return -1; } /* F_GETLK to F_SETLKW */ \\
    return ((int (*)(int, int, void *)) dlsym(RTLD_NEXT, #name))(file, command, argument); }
WITHOUT_LOCKS(fcntl)
WITHOUT_LOCKS(fcntl64)
"""
RESUME = """
import errno, json, os, warnings, gofpower as gp
from gofpower.engine import pool
runs, tasks, run_task = [], [], pool.run_task
pool.run_task = lambda task: tasks.append(task) or run_task(task)
for code in (errno.ENOLCK, errno.ENOSYS):
    os.environ["LOCK_ERROR"] = str(code)
    tasks.clear()
    with warnings.catch_warnings(record=True, action="always") as caught:
        table = gp.many_crit(2, 21, n=10, M=1000, seed=1, n_jobs=1, checkpoint="work #1?")
    runs.append([table.to_csv(), len(tasks), [str(each.message) for each in caught]])
print(json.dumps(runs))
"""


@pytest.mark.skipif(sys.platform != "linux", reason="the imitation needs Linux")
@pytest.mark.skipif(sys.platform == "linux" and not shutil.which("cc"), reason="cc is not installed")
def test_a_checkpoint_works_without_locks(tmp_path, run_python):
    library = tmp_path / "no_locks.so"
    subprocess.run(["cc", "-shared", "-fPIC", "-xc", "-", "-o", library, "-ldl"], input=NO_LOCKS, text=True, check=True)
    expected = gp.many_crit(2, 21, n=10, M=1000, seed=1, n_jobs=1).to_csv()
    tables, tasks, warned = zip(*json.loads(run_python(RESUME, LD_PRELOAD=library, LOCK_ERROR=37)), strict=True)
    assert (tables, tasks) == ((expected, expected), (1, 0))
    assert [["has no locks" in message for message in each] for each in warned] == [[True], [True]]
    assert [path.name for path in (tmp_path / "work #1?").iterdir()] == ["checkpoint.sqlite"]
