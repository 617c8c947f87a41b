"""The addresses of other servers, from the environment. A message never repeats one, since it may hold a password."""

import os
import ssl
from email.utils import parseaddr
from ipaddress import IPv4Network, IPv6Network, ip_network
from pathlib import Path
from urllib.parse import SplitResult, parse_qsl, urlencode, urlsplit

from django.core.exceptions import ImproperlyConfigured

Network = IPv4Network | IPv6Network

_VERIFYING = ("required", "CERT_REQUIRED", "optional", "CERT_OPTIONAL")
_NOT_VERIFYING = ("none", "CERT_NONE")


def address(name: str, schemes: tuple[str, ...], default: str = "") -> SplitResult | None:
    text = os.environ.get(name) or default
    if not text:
        return None
    if not text.lower().startswith(starts := tuple(f"{each}://" for each in schemes)):
        raise ImproperlyConfigured(f"{name} must start with {' or '.join(starts)}.")
    try:
        parts = urlsplit(text)
        _ = parts.port, (parts.hostname or "").encode("idna"), text.encode()
        if " " in (parts.hostname or ""):
            raise ValueError
    except ValueError:
        raise ImproperlyConfigured(
            f"{name} has a host or a port that cannot be read. Write it as {starts[0]}user:password@host:port, and "
            "percent-encode any of / ? # [ ] in the password."
        ) from None
    return parts


def mail_server() -> SplitResult | None:
    parts = address("PUMPAUDIT_SMTP_URL", ("smtp", "smtp+tls", "smtps"))
    if parts and not parts.hostname:
        raise ImproperlyConfigured("PUMPAUDIT_SMTP_URL must name a host, such as smtp+tls://mail.example.org:587.")
    return parts


def mail_sender(default: str) -> str:
    given = os.environ.get("PUMPAUDIT_MAIL_FROM")
    if not given:
        return default
    local, _, domain = parseaddr(given)[1].partition("@")
    if not (local and domain and given.isprintable()) or " " in local:
        raise ImproperlyConfigured(f"PUMPAUDIT_MAIL_FROM must be an address such as audit@example.org, not {given!r}.")
    return given


def redis_url() -> str | None:
    """For `rediss://`, with the checks of the certificate and the host name spelt out: Kombu's default is none."""
    parts, authority = address("REDIS_URL", ("redis", "rediss")), os.environ.get("PUMPAUDIT_REDIS_CA_FILE")
    if parts is None:
        return None
    if (number := parts.path.strip("/")) and not number.isdecimal():
        raise ImproperlyConfigured("REDIS_URL must end in the number of a database, such as redis://host:6379/0.")
    options = dict(parse_qsl(parts.query))
    if parts.scheme == "redis":
        if authority:
            raise ImproperlyConfigured("PUMPAUDIT_REDIS_CA_FILE is set, so REDIS_URL must start with rediss://.")
        return os.environ["REDIS_URL"]
    if options.setdefault("ssl_cert_reqs", "required") not in _VERIFYING + _NOT_VERIFYING:
        raise ImproperlyConfigured("REDIS_URL can have only ssl_cert_reqs=required or ssl_cert_reqs=none.")
    options.setdefault("ssl_check_hostname", "true" if options["ssl_cert_reqs"] in _VERIFYING else "false")
    if file := authority or options.get("ssl_ca_certs"):
        options["ssl_ca_certs"] = _authority_file("PUMPAUDIT_REDIS_CA_FILE" if authority else "REDIS_URL", file)
    return f"rediss://{parts.netloc}{parts.path}?{urlencode(options)}"


def _authority_file(setting: str, name: str) -> str:
    path = Path(name).expanduser().resolve()
    try:
        ssl.create_default_context(cafile=path)
    except OSError as error:
        raise ImproperlyConfigured(f"{setting} must name a file of PEM certificates. {path}: {error}") from None
    return str(path)


def trusted_proxies() -> list[Network]:
    networks: list[Network] = []
    for text in os.environ.get("PUMPAUDIT_TRUSTED_PROXY", "").replace(",", " ").split():
        try:
            networks += [ip_network(each, strict=False) for each in (["0.0.0.0/0", "::/0"] if text == "*" else [text])]
        except ValueError:
            raise ImproperlyConfigured(
                f"PUMPAUDIT_TRUSTED_PROXY takes IP addresses, networks such as 172.16.0.0/12, or *, not {text!r}."
            ) from None
    return networks
