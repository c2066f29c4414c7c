FROM python:3.12-slim
COPY . /source
RUN pip install --no-cache-dir /source && install /source/docker-entrypoint.sh /usr/local/bin/ && rm -r /source \
    && useradd --create-home sameas && install --directory --owner sameas --group sameas /data /home/sameas/.cache
ENV HOME=/home/sameas
WORKDIR /data
ENTRYPOINT ["docker-entrypoint.sh"]
