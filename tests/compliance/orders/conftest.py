import pytest

from tests.compliance.journalled import Journalled
from tests.core.rig import FRANCE
from tests.support.reference import MIC
from venue.home import Home


@pytest.fixture(scope="package")
def home(tmp_path_factory):
    return Home.create(tmp_path_factory.mktemp("orders") / "home", dict.fromkeys((MIC, "XTWO"), FRANCE))


@pytest.fixture
def store(database_url, home):
    return Journalled(database_url, home=home)
