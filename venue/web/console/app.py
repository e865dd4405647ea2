"""Routes the console's requests."""

from collections.abc import Awaitable, Callable, Iterator
from contextlib import contextmanager
from functools import partial

from anyio import CapacityLimiter
from starlette.applications import Starlette
from starlette.requests import Request
from starlette.responses import RedirectResponse, Response
from starlette.routing import Mount, Route
from starlette.staticfiles import StaticFiles
from starlette.types import Receive, Scope, Send

from venue.compliance.market_making.background import BackgroundReplays
from venue.errors import NotFoundError, UnavailableError, VenueError
from venue.health import Health
from venue.home import Home
from venue.office.framework.context import TaskContext
from venue.server.overview import Overview
from venue.server.screen import ScreenDetail
from venue.store.postgres.database import Connection, open_database
from venue.store.users import User, UserRole
from venue.web.access import BODY_BYTES_MAX, CONSOLE_PATH, UPLOAD_BYTES_MAX, status_of, upload_bytes_max
from venue.web.console import forms, uploads
from venue.web.console.authentication import Authenticator, Site, Submission, submission
from venue.web.console.feed import ScreenFeed
from venue.web.console.headers import SecurityHeaders
from venue.web.console.logins import Login
from venue.web.console.pages import PAGES
from venue.web.console.public import GetBook, PublicPage
from venue.web.console.rendering import error_page, refusal_handlers, render
from venue.web.console.visit import TASKS, Page, ReadOnlyContext, Visit
from venue.web.lanes import in_thread, in_upload_turn
from venue.web.tokens import Tokens

# Refreshes have threads of their own, so that open screens cannot keep an operator's action waiting.
REFRESH_WORKERS = 4

_READER = User("console", UserRole.COMPLIANCE)

Build = Callable[..., Page | Response]


class Console:
    """The console's ASGI application. It adds security and caching headers to every response."""

    def __init__(self, home: Home, health: Callable[[], Health], tokens: Tokens, get_book: GetBook) -> None:
        self._home, self._health = home, health
        self._feeds = {mic: ScreenFeed(partial(self._ask, mic)) for mic in home.settings.markets}
        self._refreshers = CapacityLimiter(REFRESH_WORKERS)
        self._background = BackgroundReplays(self._connect_to_read)
        self._is_test: bool | None = None
        site = Site("console", CONSOLE_PATH, "__Host-venue", "That is not the token of any user.", self._login_page)
        self._authenticator = Authenticator(tokens, site)
        routes = [
            Mount("/static", StaticFiles(packages=[("venue.web.console", "static")])),
            Route("/", self._start),
            Route("/public", PublicPage(home, get_book).show),
            Route("/login", self._authenticator.show_login),
            Route("/login", self._authenticator.log_in, methods=["POST"]),
            Route("/logout", self._authenticator.log_out, methods=["POST"]),
            *(Route(f"/{{market}}/{path}", self._shown(build)) for path, build in PAGES.items()),
            Route("/{market}/do/{words:path}", self._act, methods=["POST"]),
            Route("/{market}/import/{kind}", self._import, methods=["POST"]),
        ]
        self._app = Starlette(routes=routes, exception_handlers=refusal_handlers(render))
        self._with_headers = SecurityHeaders(self._app, f"{CONSOLE_PATH}/static/")

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        await self._with_headers(scope, receive, send)

    def _ask(self, mic: str, detail: ScreenDetail) -> Overview:
        with open_database(self._home) as database:
            return TaskContext(self._home, database, _READER, mic).overview(with_instruments=True, detail=detail)

    @contextmanager
    def _connect_to_read(self) -> Iterator[Connection]:
        with (
            open_database(self._home) as database,
            TaskContext(self._home, database, _READER, None).connect_to_read() as connection,
        ):
            yield connection

    async def _login_page(self, csrf: str, error: str | None) -> Response:
        """Only a test venue takes a token from a link, so that nobody is logged in to a real one unawares."""
        if self._is_test is None:
            self._is_test = (await next(iter(self._feeds.values())).overview(ScreenDetail())).is_test
        values = {"csrf": csrf, "error": error, "takes_link": self._is_test}
        return render(Page("login.html", "Log in", values, status=403 if error else 200))

    async def _start(self, request: Request) -> Response:
        _, user = await self._authenticator.admit(request)
        return RedirectResponse(f"{CONSOLE_PATH}/{user.market or next(iter(self._feeds))}/market", 303)

    def _shown(self, build: Build) -> Callable[[Request], Awaitable[Response]]:
        async def show(request: Request) -> Response:
            if _is_refresh(request) and (health := self._health()).status != "ok":
                raise UnavailableError(f"the venue is {health.status}, and its database {health.database}")
            return await self._answer(request, *await self._authenticator.admit(request), build)

        return show

    async def _act(self, request: Request) -> Response:
        login, user = await self._authenticator.admit(request)
        task = TASKS.get(request.path_params["words"].replace("/", " "))
        is_upload = task and user.role in task.roles and forms.takes_files(task)
        form, files = await submission(request, login, UPLOAD_BYTES_MAX if is_upload else BODY_BYTES_MAX)
        form |= {name: content.decode(errors="surrogateescape") for name, content in files.items()}
        return await self._answer(request, login, user, partial(forms.carry_out, form=form))

    async def _import(self, request: Request) -> Response:
        login, user = await self._authenticator.admit(request)

        async def take(posted: Submission) -> Response:
            build = partial(uploads.take_import, form=posted.form, content=posted.files.get("file", b""))
            return await self._answer(request, login, user, build)

        return await in_upload_turn(user, partial(submission, request, login, upload_bytes_max(user)), take)

    async def _answer(self, request: Request, login: Login, user: User, build: Build) -> Response:
        parameters = dict(request.path_params)
        mic, is_refresh, acts = parameters.pop("market"), _is_refresh(request), request.method == "POST"
        if mic not in self._feeds:
            raise NotFoundError(f"there is no market {mic}")
        seen = await self._feeds[mic].overview(_detail_wanted(request, user))
        here = request.url.path + (f"?{request.url.query}" if request.url.query else "")

        def work() -> Response:
            with open_database(self._home) as database:
                place = (self._home, database, user, mic)
                context = TaskContext(*place) if acts else ReadOnlyContext(*place, seen=seen)
                context.background = self._background
                visit = Visit(context, login, seen, request.query_params)
                try:
                    page = build(visit, **parameters)
                except VenueError as error:
                    page = error_page(str(error), status_of(error))
                return render(page, visit, here, is_refresh=is_refresh) if isinstance(page, Page) else page

        response = await in_thread(work, self._refreshers if is_refresh else None)
        if acts and isinstance(response, RedirectResponse):
            self._feeds[mic].note_change()
        return response


def _is_refresh(request: Request) -> bool:
    return "venue-refresh" in request.headers


def _detail_wanted(request: Request, user: User) -> ScreenDetail:
    """Return the detail that the page's `screen` tasks need in the shared overview. The tasks check who may see it."""
    is_screen_view = request.path_params.get("words", "").startswith("screen/")
    asked = request.query_params if is_screen_view else request.path_params
    isin, code = asked.get("isin", "").strip().upper(), user.participant or asked.get("participant", "").strip()
    return ScreenDetail(frozenset([isin[:12]] if isin else ()), frozenset([code[:64]] if code else ()))
