apiVersion: 1
providers:
  - name: harq
    type: file
    options:
      path: /etc/grafana/dashboards
