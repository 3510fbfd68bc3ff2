"""The commands and settings in docker-compose.yml, with loopback ports in place of containers."""

import re
import socket
import ssl
from contextlib import suppress

import yaml

from tests.processes import MARKS
from tests.processes.installation import Installation, sign_in, web_session
from tests.processes.services import Service, find_program, free_port, wait_for
from tests.support import ROOT

pytestmark = MARKS

SERVICES = yaml.safe_load((ROOT / "docker-compose.yml").read_text())["services"]
DOMAIN = "localhost"


def environment_of(service):
    given = {"ESCAPEMENT_DOMAIN": DOMAIN, "POSTGRES_PASSWORD": "unused"}

    def fill(found):
        return given[found[1]] if found[2] == "?" else found[3]

    return {
        name: re.sub(r"\$\{(\w+):([?-])(.*?)\}", fill, value)
        for name, value in SERVICES[service]["environment"].items()
    }


class Caddy(Service):
    """Our Caddyfile, with a certificate from Caddy's own authority that only this test trusts."""

    def __init__(self, upstream):
        self._program = find_program("caddy")
        super().__init__()
        self.http_port, self._upstream = free_port(), upstream
        self.authority = self.folder / "caddy/pki/authorities/local/root.crt"

    def start(self):
        options = [
            "admin off",
            "local_certs",
            "skip_install_trust",
            "default_bind 127.0.0.1",
            "auto_https disable_redirects",
            f"http_port {self.http_port}",
            f"https_port {self.port}",
        ]
        lines = ["{", *options, "}", (ROOT / "Caddyfile").read_text()]
        (self.folder / "Caddyfile").write_text("\n".join(lines))
        env = environment_of("proxy") | {"ESCAPEMENT_UPSTREAM": self._upstream}
        env |= dict.fromkeys(("HOME", "XDG_DATA_HOME", "XDG_CONFIG_HOME"), str(self.folder))
        self.launch([self._program, "run"], env=env)

    def answers(self):
        with suppress(OSError), socket.create_connection(("127.0.0.1", self.port)) as plain:
            context = ssl.create_default_context(cafile=self.authority)
            context.wrap_socket(plain, server_hostname=DOMAIN).close()
            return True
        return False


def test_the_deployment_check_is_clean_behind_the_proxy(tmp_path):
    with Installation(
        tmp_path, **environment_of("web") | {"DATABASE_URL": "", "REDIS_URL": ""}
    ) as site:
        assert "no issues" in site.run("check", "--deploy", "--fail-level", "WARNING")


def test_only_the_proxy_has_ports():
    assert [name for name, service in SERVICES.items() if "ports" in service] == ["proxy"]


def test_a_new_deployment_signs_in_over_https_and_runs_a_job(tmp_path, postgres, redis):
    port = str(free_port())
    env = environment_of("web") | {
        "DATABASE_URL": postgres.create("deployed"),
        "REDIS_URL": redis.url,
    }

    def on_loopback(words):
        return [word.replace("0.0.0.0", "127.0.0.1").replace("8000", port) for word in words]

    with Installation(tmp_path, **env) as site, Caddy(f"127.0.0.1:{port}") as proxy:
        server = site.start(*on_loopback(SERVICES["web"]["command"][1:]))
        password = server.printed(r"Password: (\S+)")[1]
        site.run(*on_loopback(SERVICES["web"]["healthcheck"]["test"][2:]), program="python")
        worker = site.start(*SERVICES["worker"]["command"][1:])
        site.run("examples")

        web, url = web_session(), f"https://{DOMAIN}:{proxy.port}"
        web.verify = str(proxy.authority)
        home = sign_in(web, url, "admin", password)
        assert (home.url, home.status_code) == (f"{url}/", 200)
        assert "max-age" in home.headers["Strict-Transport-Security"]
        assert all(cookie.secure for cookie in web.cookies)
        assert web.get(f"{url}/static/escapement.css").ok
        plain = web.get(f"http://127.0.0.1:{port}/", allow_redirects=False)
        assert plain.headers["Location"].startswith("https://")

        runs = f"{url}/api/v1/seasons/simulated-creek-fall-2025/runs/"
        headers = {"X-CSRFToken": web.cookies["csrftoken"], "Origin": url}
        job = web.post(runs, json={"method": "petersen"}, headers=headers).json()
        wait_for(lambda: web.get(f"{runs}{job['id']}/").json()["estimate"], "the worker")
        assert worker.output == ""
