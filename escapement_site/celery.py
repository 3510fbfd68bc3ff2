from celery import Celery

app = Celery("escapement", include=["surveys.jobs"])
app.config_from_object("django.conf:settings", namespace="CELERY")
app.set_default()  # so that the web server's threads send to this app too
