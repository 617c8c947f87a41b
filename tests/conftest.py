"""Fixtures for people, clients, browsers and servers."""

import shutil

import pytest
from django.core.cache import cache
from django.test import Client
from rest_framework.test import APIClient

from accounts.models import Membership, Role, Token, User, Workspace
from pumpaudit.cli import collect_garbage_seldom
from tests.needs import need
from tests.servers import Installation

PASSWORD = "a long pass phrase"
CHROMIUM_FLAGS = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]
# The slow files are here. They go first, so that none is left running alone at the end.
SLOW = ("tests/pumpaudit/test_", "tests/browser/", "tests/reporting/")
END_TO_END_FIXTURES = {"browser", "server", "unchanging_server"}


def pytest_configure():
    collect_garbage_seldom()


@pytest.hookimpl(wrapper=True)
def pytest_collection_modifyitems(items):
    for item in items:
        if END_TO_END_FIXTURES & set(item.fixturenames):
            item.add_marker(pytest.mark.end_to_end)
    yield
    items.sort(key=lambda item: not item.nodeid.startswith(SLOW))


def add_member(workspace, name, role):
    user = User.objects.create_user(name, password=PASSWORD)
    Membership.objects.create(workspace=workspace, user=user, role=role)
    return user


def client_of(user):
    client = Client()
    client.force_login(user, "django.contrib.auth.backends.ModelBackend")
    return client


def api_of(user, read_only=False):
    membership = user.memberships.first()
    _, secret = Token.issue(workspace=membership.workspace, membership=membership, name="test", read_only=read_only)
    return APIClient(headers={"Authorization": f"Bearer {secret}"})


@pytest.fixture
def workspace(db):
    cache.clear()
    return Workspace.objects.create(name="Riverside Water")


@pytest.fixture
def other_workspace(db):
    return Workspace.objects.create(name="Hilltop Water")


@pytest.fixture
def viewer(workspace):
    return add_member(workspace, "viewer", Role.VIEWER)


@pytest.fixture
def engineer(workspace):
    return add_member(workspace, "engineer", Role.ENGINEER)


@pytest.fixture
def admin(workspace):
    return add_member(workspace, "admin", Role.ADMIN)


@pytest.fixture
def outsider(other_workspace):
    return add_member(other_workspace, "outsider", Role.ADMIN)


@pytest.fixture
def signed_in(engineer):
    return client_of(engineer)


@pytest.fixture
def api(engineer):
    return api_of(engineer)


@pytest.fixture(scope="module")
def browser():
    """Module-scoped: while Playwright's event loop is running, Django refuses to use the database."""
    from playwright.sync_api import sync_playwright

    chromium = shutil.which("chromium") or shutil.which("chromium-browser") or shutil.which("google-chrome")
    need(chromium, "Chromium on the PATH")
    with pytest.MonkeyPatch.context() as patch, sync_playwright() as playwright:
        patch.setenv("DJANGO_ALLOW_ASYNC_UNSAFE", "true")
        yield playwright.chromium.launch(executable_path=chromium, args=CHROMIUM_FLAGS)


@pytest.fixture
def page(browser):
    """A page that fails its test on a console error, and on a request that leaves this machine."""
    context = browser.new_context(viewport={"width": 1280, "height": 900}, locale="en-GB")
    context.set_default_timeout(60_000)
    page, faults = context.new_page(), []
    local = ("http://127.0.0.1:", "http://localhost:", "data:", "blob:")
    page.on("console", lambda line: line.type == "error" and faults.append(f"{line.text} at {line.location['url']}"))
    page.on("pageerror", lambda error: faults.append(str(error)))
    page.on("request", lambda request: request.url.startswith(local) or faults.append(f"asked for {request.url}"))
    yield page
    context.close()
    assert not faults


@pytest.fixture
def check_axe():
    from axe_playwright_python.sync_playwright import Axe

    def check(page):
        violations = Axe().run(page).response["violations"]
        serious = [each for each in violations if each["impact"] in {"serious", "critical"}]
        assert not [(each["id"], [node["html"] for node in each["nodes"][:3]]) for each in serious], page.url

    return check


@pytest.fixture(scope="session")
def server(tmp_path_factory):
    """A real `pumpaudit serve` with its workers, on an empty data directory."""
    with Installation(tmp_path_factory.mktemp("server")) as installation:
        installation.serve()
        yield installation
