def test_health_needs_no_sign_in(client, db):
    assert client.get("/healthz").json() == {"status": "ok"}


def test_other_pages_need_sign_in(client, season):
    assert client.get(season.get_absolute_url()).url.startswith("/sign-in/")
