FROM python:3.11-slim AS build
COPY . /source
RUN python -m venv /opt/pumpaudit \
    && /opt/pumpaudit/bin/pip install --no-cache-dir --constraint /source/constraints.txt /source

FROM python:3.11-slim
RUN useradd --uid 10001 --create-home pumpaudit && install -d -o pumpaudit /data
COPY --from=build /opt/pumpaudit /opt/pumpaudit
ENV PATH=/opt/pumpaudit/bin:$PATH PUMPAUDIT_DATA_DIR=/data PYTHONUNBUFFERED=1
USER 10001
WORKDIR /data
EXPOSE 8000
CMD ["pumpaudit", "serve", "--host", "0.0.0.0"]
