"""Jobs that load the Snakefile again, as on a cluster."""

import os

# An executor whose nodes are this machine. Like Slurm, it passes its environment on.
EXECUTOR = """
import subprocess

from snakemake_interface_executor_plugins.executors.base import SubmittedJobInfo
from snakemake_interface_executor_plugins.executors.remote import RemoteExecutor
from snakemake_interface_executor_plugins.settings import CommonSettings

common_settings = CommonSettings(
    non_local_exec=True,
    implies_no_shared_fs=False,
    job_deploy_sources=False,
    auto_deploy_default_storage_provider=False,
)


class Executor(RemoteExecutor):
    def run_job(self, job):
        failed = subprocess.call(self.format_job_exec(job), shell=True)
        (self.report_job_error if failed else self.report_job_success)(SubmittedJobInfo(job))

    async def check_active_jobs(self, active_jobs):
        for job in active_jobs:
            yield job

    def cancel_jobs(self, active_jobs):
        pass
"""
# The process that writes a receipt says what it is.
WITNESS = """
import sys

def watch(event, arguments):
    if event == "os.rename" and "receipts" in str(arguments[1]):
        print("computed by", sys.argv[0], file=sys.stderr)

sys.addaudithook(watch)
"""


def test_a_forced_job_is_computed_in_its_own_allocation(built_published, tmp_path):
    study = built_published.copy(tmp_path / "s")
    (plugin := tmp_path / "site/snakemake_executor_plugin_here").mkdir(parents=True)
    (plugin / "__init__.py").write_text(EXECUTOR)
    (plugin.parent / "sitecustomize.py").write_text(WITNESS)
    search = filter(None, [str(plugin.parent), os.environ.get("PYTHONPATH")])
    study.environment = {"PYTHONPATH": os.pathsep.join(search)}
    before = len(study.log())
    done = study.snakemake(
        "results/jbg_published/sufficiency/periods.parquet",
        *("--executor=here", "--jobs=1", "--seconds-between-status-checks=1", "--force"),
    )
    assert done.returncode == 0, done.stderr
    assert [(job["rule"], job["outcome"]) for job in study.log()[before:]] == [
        ("apply_data_rules", "computed")
    ]
    (witness,) = (line for line in done.stderr.splitlines() if line.startswith("computed by"))
    assert witness.endswith("launch.py")
    assert study.digests() == built_published.digests()
