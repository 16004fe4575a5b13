import gc
import os
from collections import Counter

import pytest
from hypothesis import HealthCheck, Phase, settings

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    phases=[Phase.explicit, Phase.generate],  # shrinking a failed simulation takes minutes
    max_examples=25,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")
pytest.register_assert_rewrite("tests.support")
# For every run, cocotb would rewrite the assertions of all that its bench imports, NumPy too.
os.environ["COCOTB_REWRITE_ASSERTION_FILES"] = "*peer*.py"
gc.set_threshold(100_000)  # Amaranth makes so many objects that the default 700 costs a tenth


@pytest.fixture(autouse=True, scope="session")
def _own_model_cache(tmp_path_factory):
    os.environ["LEDWALL_CACHE"] = str(tmp_path_factory.mktemp("models"))


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    report = yield
    if report.skipped and os.environ.get("CI"):
        report.outcome = "failed"
        report.longrepr = f"In CI a skipped test is a failure: {report.longrepr}"
    return report


@pytest.hookimpl(trylast=True)
def pytest_unconfigure(config):
    """End by saying what was skipped, and how to run it too."""
    from tests.support.tools import PACKAGES, install_command

    reporter = config.pluginmanager.get_plugin("terminalreporter")
    skipped = reporter.stats.get("skipped", []) if reporter else []
    reasons = Counter(report.longrepr[2].removeprefix("Skipped: needs ") for report in skipped)
    for tool, count in reasons.items():
        print(f"{count} skipped for want of {tool}.")
    if tools := [tool for tool in PACKAGES if tool in reasons]:
        print(f"To run them too: {install_command(tools)}")
