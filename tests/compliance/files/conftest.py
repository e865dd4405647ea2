import pytest

from tests.compliance.files.desk import OPERATOR_LEI, Desk
from tests.core.rig import FRANCE
from tests.support.reference import MIC
from venue.home import SETTINGS_FILE, Home


@pytest.fixture(scope="package")
def home(tmp_path_factory):
    """The second market is left as `init` writes it."""
    path = Home.create(tmp_path_factory.mktemp("files") / "home", dict.fromkeys((MIC, "XTWO"), FRANCE)).path
    table = f"[markets.{MIC}]\n"
    settings = f'{table}operator_lei = "{OPERATOR_LEI}"\nregulator_country = "FR"\n'
    (path / SETTINGS_FILE).write_text((path / SETTINGS_FILE).read_text().replace(table, settings))
    return Home.open(path)


@pytest.fixture
def desk(database_url, home):
    return Desk(database_url, home=home)
