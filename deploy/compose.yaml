# Replicas behind HAProxy, with Prometheus and Grafana. Ports are published on loopback only.
name: harq

services:
  grafana:
    image: grafana/grafana:11.3.0
    depends_on:
      - prometheus
    volumes:
      - ./grafana/provisioning:/etc/grafana/provisioning:ro
      - ./grafana/dashboards:/etc/grafana/dashboards:ro
    environment:
      GF_AUTH_ANONYMOUS_ENABLED: 'true'
      GF_DASHBOARDS_DEFAULT_HOME_DASHBOARD_PATH: /etc/grafana/dashboards/harq.json
    ports:
      - '127.0.0.1:3000:3000'
    restart: unless-stopped

  haproxy:
    image: haproxy:2.6.12
    depends_on:
      harq:
        condition: service_healthy
    volumes:
      - ./haproxy/haproxy.cfg:/usr/local/etc/haproxy/haproxy.cfg:ro
    ports:
      - '127.0.0.1:50051:50051'
    restart: unless-stopped

  harq:
    build: ..
    environment:
      HARQ_SHUTDOWN_DELAY: '2'
    restart: unless-stopped
    cap_drop:
      - ALL
    deploy:
      replicas: 2
      resources:
        limits:
          memory: 3584M
    read_only: true
    stop_grace_period: 15s

  prometheus:
    image: prom/prometheus:v2.42.0
    volumes:
      - ./prometheus:/etc/prometheus:ro
    ports:
      - '127.0.0.1:9090:9090'
    restart: unless-stopped
