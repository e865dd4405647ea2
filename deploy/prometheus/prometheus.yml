global:
  scrape_interval: 5s
  evaluation_interval: 5s

rule_files:
  - alerts.yml

scrape_configs:
  - job_name: venue
    # With http.tls_certificate set, add `scheme: https` and a `tls_config`.
    authorization:
      credentials_file: venue.token # a copy of the homes' metrics.token
    static_configs:
      # One entry for each venue, naming its leader and its standbys.
      - targets: ["127.0.0.1:8080"]
        labels:
          venue: main
