# Any Debian image will do, with or without a Python of its own: docker build --build-arg BASE_IMAGE=...
ARG BASE_IMAGE=python:3.11-slim-bookworm

FROM ${BASE_IMAGE} AS base
RUN command -v python3 || { \
        apt-get update && apt-get install -y --no-install-recommends python3 ca-certificates \
        && rm -rf /var/lib/apt/lists/*; }

FROM base AS build
RUN apt-get update && apt-get install -y --no-install-recommends gcc libc6-dev \
    && if [ "$(command -v python3)" = /usr/bin/python3 ]; then \
        apt-get install -y --no-install-recommends python3-dev python3-venv; fi
WORKDIR /source
COPY constraints.txt ./
RUN python3 -m venv /opt/tools && python3 -m venv --without-pip /opt/simplexd \
    && /opt/tools/bin/pip install --no-cache-dir -c constraints.txt cython setuptools wheel
COPY pyproject.toml setup.py bundler.py README.md ./
COPY service service
RUN /opt/tools/bin/pip wheel --no-cache-dir --no-build-isolation --no-deps --wheel-dir /wheels . \
    && /opt/tools/bin/pip --python /opt/simplexd/bin/python install --no-cache-dir \
        -c constraints.txt "$(echo /wheels/simplexd-*.whl)[postgres]"

FROM base
# Any uid may write to /data, and nothing is written elsewhere, so the root may be read-only.
RUN useradd --uid 10001 --user-group --no-create-home --shell /usr/sbin/nologin simplexd \
    && install -d -o simplexd -g simplexd -m 1777 /data
COPY --from=build /opt/simplexd /opt/simplexd
ENV PATH=/opt/simplexd/bin:$PATH \
    TMPDIR=/data \
    SIMPLEXD_HOST=0.0.0.0 \
    SIMPLEXD_PORT=8000 \
    SIMPLEXD_WORKER_PORT=8000 \
    SIMPLEXD_DATABASE=sqlite:////data/jobs.sqlite3
USER 10001:10001
WORKDIR /data
VOLUME /data
EXPOSE 8000
HEALTHCHECK --interval=10s --timeout=5s --start-period=20s CMD ["python", "-c", "import http.client, os, sys; link = http.client.HTTPConnection('127.0.0.1', int(os.environ['SIMPLEXD_PORT'])); link.request('GET', '/readyz'); sys.exit(link.getresponse().status != 200)"]
ENTRYPOINT ["simplexd"]
CMD ["serve"]
