"""`pumpaudit serve`: the web app and its workers."""

import argparse
import ipaddress
import os
import socket
from contextlib import suppress
from importlib import import_module

from django.conf import settings
from django.core.management import call_command
from django.core.wsgi import get_wsgi_application
from django.db import OperationalError

from pumpaudit import startup
from pumpaudit.cli import CommandFailure
from pumpaudit.serving import web_server
from pumpaudit.supervisor import Supervisor

DEMO_USER = "demo"
FIRST_USER = "admin"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--port", type=int, default=8000, metavar="N", help="default: 8000; 0 takes any free port")
    startup.add_data_dir(parser)
    parser.add_argument(
        "--demo", action="store_true", help="add example audits, and print a link that signs in to them"
    )
    parser.add_argument("--host", default="127.0.0.1", help="the address to listen on (default: this machine only)")
    parser.add_argument("--no-worker", action="store_true", help="leave the computing to `pumpaudit worker`")


def execute(args: argparse.Namespace) -> int:
    startup.stop_on_signals()
    with _listen(args.host, args.port) as listener:
        host, port = listener.getsockname()[:2]
        is_local = ipaddress.ip_address(host).is_loopback
        if not os.environ.get("PUMPAUDIT_URL"):
            if not is_local:
                raise CommandFailure(f"To listen on {host}, set PUMPAUDIT_URL to the address that users will open.")
            os.environ["PUMPAUDIT_URL"] = f"http://[{host}]:{port}" if ":" in host else f"http://{host}:{port}"
        startup.open_installation(args.data_dir)
        startup.note_what_is_served()
        with suppress(OperationalError):  # A full disk must not keep the server from starting.
            call_command("clearsessions")
        if args.demo:
            _add_examples()
        # The port is this server's alone, so the name is too, and a restart picks up its interrupted runs at once.
        with Supervisor(f"port-{port}", [] if args.no_worker else list(settings.RUN_TIME_LIMITS_S)):
            _serve(listener, _greeting(args.demo, is_local))
    return 0


def _listen(host: str, port: int) -> socket.socket:
    try:
        return socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET)
    except (OSError, OverflowError, TypeError) as error:
        raise CommandFailure(f"Cannot listen on {host}, port {port}: {error}. Choose another with --port.") from None


def _add_examples() -> None:
    from accounts.onboarding import member_named
    from audits.demo import create_examples
    from audits.models import Run

    member = member_named(DEMO_USER)
    if not Run.objects.of(member.workspace).exists():
        print("Preparing the examples…", flush=True)
        create_examples(member.workspace, member.user)


def _greeting(demo: bool, is_local: bool) -> str:
    from accounts.models import User
    from accounts.onboarding import member_named, sign_in_path

    name = DEMO_USER if demo else FIRST_USER
    users = User.objects.all()
    lacks_password = any(not user.has_usable_password() for user in users.filter(username=name))
    if demo or (is_local and (lacks_password or not users.exists())):
        link = settings.SITE_URL + sign_in_path(member_named(name).user)
        return f"PumpAudit is running. This link signs you in as “{name}”, once:\n\n  {link}\n\nCtrl-C stops it."
    return (
        f"PumpAudit is running at {settings.SITE_URL}\n`pumpaudit sign-in-link NAME` lets a user in. Ctrl-C stops it."
    )


def _serve(listener: socket.socket, greeting: str) -> None:
    server = web_server.create_server(get_wsgi_application(), listener)
    import_module(settings.ROOT_URLCONF)
    print(greeting, flush=True)
    server.run()
