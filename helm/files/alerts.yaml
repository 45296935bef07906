# Prometheus rules. They expect the services to be scraped as the job ims-tier.
groups:
  - name: ims-tier
    rules:
      - alert: TierServiceDown
        expr: up{job="ims-tier"} == 0
        for: 2m
        labels: {severity: critical}
        annotations:
          summary: "{{ $labels.instance }} cannot be scraped. Its log says why it has not started."
      - alert: TierServiceNotReady
        expr: tier_ready == 0
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: "{{ $labels.application }} at {{ $labels.instance }} is not ready. Its readiness probe says what it waits for."
      - alert: TierNoPdf
        expr: max by (namespace) (tier_pdf_live) == 0
        for: 30s
        labels: {severity: critical}
        annotations:
          summary: No PDF is live, so no new call gets a bearer.
      - alert: TierOverloaded
        expr: avg_over_time(tier_overloaded[2m]) > 0.25
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.application }} at {{ $labels.instance }} is refusing new work. Add replicas or CPU."
      - alert: TierRefusals
        expr: >
          sum by (namespace, application, protocol) (rate(tier_requests_total{direction="in", refused="true"}[5m]))
          / sum by (namespace, application, protocol) (rate(tier_requests_total{direction="in"}[5m])) > 0.1
          and sum by (namespace, application, protocol) (rate(tier_requests_total{direction="in", refused="true"}[5m])) > 0.1
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.application }} refuses over 10% of its {{ $labels.protocol }} requests. Its log has the reasons."
      - alert: TierSlowDecisions
        expr: >
          histogram_quantile(0.99, sum by (namespace, le) (rate(tier_request_duration_seconds_bucket{
          application="master-pdf-service", protocol="Diameter", direction="in"}[5m]))) > 0.25
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: One Diameter request in a hundred takes over 250 ms. Look at the CPU of Redis and the PDFs.
      - alert: TierPeerLost
        expr: tier_peer_up == 0 and max_over_time(tier_peer_up[30m]) == 1
        for: 2m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.application }} has lost {{ $labels.protocol }} peer {{ $labels.peer }}. The console has its last error."
      - alert: TierPoolNearlyUsedUp
        expr: tier_pool_used / tier_pool_size > 0.9
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: "Over 90% of the {{ $labels.family }} pool of APN {{ $labels.apn }} is in use."
      - alert: TierPolicyFileRefused
        expr: max by (namespace, pdf) (tier_pdf_policy_refused) == 1
        for: 2m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.pdf }} runs its former policy, and could not restart. The console names the line."
