FROM python:3.11-slim

ENV ESCAPEMENT_HOME=/data PYTHONUNBUFFERED=1 PIP_NO_CACHE_DIR=1
WORKDIR /source
COPY requirements.lock .
RUN pip install -r requirements.lock
COPY pyproject.toml README.md ./
COPY escapement_site escapement_site
COPY surveys surveys
COPY estimates estimates
COPY reports reports
COPY templates templates
COPY static static
COPY docs docs
RUN pip install --no-deps .

RUN useradd --create-home --uid 1000 escapement && install -d -m 700 -o escapement /data
USER escapement
WORKDIR /data
EXPOSE 8000
CMD ["escapement", "serve", "--host", "0.0.0.0"]
