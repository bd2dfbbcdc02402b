global:
  scrape_interval: 5s
  evaluation_interval: 15s

rule_files:
  - alerts.yml

scrape_configs:
  - job_name: harq
    # The name has one address for each replica.
    dns_sd_configs:
      - names: [harq]
        type: A
        port: 9464
        refresh_interval: 5s
