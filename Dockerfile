FROM python:3.12-slim
COPY . /source
RUN pip install --no-cache-dir /source && rm -r /source \
    && useradd --create-home sameas && mkdir /home/sameas/.cache && chown sameas /home/sameas/.cache
USER sameas
WORKDIR /data
ENTRYPOINT ["sameas"]
