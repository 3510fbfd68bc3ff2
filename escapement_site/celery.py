import os

from celery import Celery

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "escapement_site.settings")

app = Celery("escapement", include=["surveys.jobs"])
app.config_from_object("django.conf:settings", namespace="CELERY")
app.set_default()  # so that the web server's threads send to this app too
