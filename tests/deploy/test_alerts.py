import re
import shutil

from tests.deploy.tools import ALERTS, DEPLOY, ROOT, RULE_TESTS, RULES, run_tool


def test_promtool_accepts_the_configuration_and_each_alert_fires_when_it_should(tmp_path):
    folder = shutil.copytree(DEPLOY / "prometheus", tmp_path / "prometheus")
    (folder / "venue.token").touch()

    run_tool("promtool", "check", "config", "prometheus.yml", cwd=folder)
    assert f"{len(ALERTS)} rules found" in run_tool("promtool", "check", "rules", "alerts.yml", cwd=folder)
    run_tool("promtool", "test", "rules", "alerts.test.yml", cwd=folder)

    assert set(re.findall(r'alertname="(\w+)".*\n.*\n *exp_samples: \[\{', RULE_TESTS)) == set(ALERTS)


def test_runbook_has_one_entry_for_each_alert_and_each_alert_links_to_its_own():
    assert re.findall(r"^### (.+)", (ROOT / "docs" / "runbook.md").read_text(), re.MULTILINE) == ALERTS
    assert re.findall(r"runbook: (\S+)", RULES) == [f"docs/runbook.md#{each.lower()}" for each in ALERTS]
