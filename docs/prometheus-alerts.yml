# Alert rules for EcgPacs: list this file in Prometheus's rule_files, and name the scrape job "ecgpacs".
# Nodes that share a database report the same queues, so "max" makes one alert of them.
groups:
  - name: ecgpacs
    rules:
      - alert: EcgPacsCriticalTestUnsigned
        expr: max by (job) (ecgpacs_studies_critical) > 0
        labels: { severity: critical }
        annotations:
          summary: A critical test is not signed. A physician should read it now.

      - alert: EcgPacsRetractionOutstanding
        expr: max by (job, peer) (ecgpacs_delivery_retractions) > 0
        for: 5m
        labels: { severity: critical }
        annotations:
          summary: "{{ $labels.peer }} may still show a wrong report. See Needs attention in the console."

      - alert: EcgPacsDown
        expr: up{job="ecgpacs"} == 0
        for: 2m
        labels: { severity: critical }
        annotations:
          summary: "{{ $labels.instance }} does not answer."

      - alert: EcgPacsUnhealthy
        expr: ecgpacs_healthy == 0
        for: 2m
        labels: { severity: critical }
        annotations:
          summary: "{{ $labels.instance }} cannot use its database, disk or keys. The log has the cause."

      - alert: EcgPacsStudiesStuck
        expr: max by (job, state) (ecgpacs_studies{state=~"Held|Failed"}) > 0
        labels: { severity: warning }
        annotations:
          summary: "A study is {{ $labels.state }}. See Needs attention in the console."

      - alert: EcgPacsDeliveryParked
        expr: max by (job, peer) (ecgpacs_delivery_parked) > 0
        labels: { severity: warning }
        annotations:
          summary: "{{ $labels.peer }} rejected a delivery, which waits for a person."

      - alert: EcgPacsDeliveryLate
        expr: max by (job, peer) (ecgpacs_delivery_age_seconds) > 900
        labels: { severity: warning }
        annotations:
          summary: "A delivery to {{ $labels.peer }} has waited for 15 minutes."

      - alert: EcgPacsPeerFailing
        expr: increase(ecgpacs_delivery_attempts_total{outcome=~"unavailable|rejected"}[5m]) > 0
        for: 10m
        labels: { severity: warning }
        annotations:
          summary: "Attempts to send to {{ $labels.peer }} keep ending as {{ $labels.outcome }}."

      - alert: EcgPacsAnalysisLate
        expr: max by (job) (ecgpacs_analysis_age_seconds) > 600
        labels: { severity: warning }
        annotations:
          summary: A study has waited 10 minutes for its analysis.

      - alert: EcgPacsAnalysisFailed
        expr: increase(ecgpacs_analyses_total{outcome="failed"}[15m]) > 0
        labels: { severity: warning }
        annotations:
          summary: An analysis failed. The log has the cause.

      - alert: EcgPacsInputTurnedAway
        expr: increase(ecgpacs_received_total{outcome=~"refused|failed"}[15m]) > 0
        labels: { severity: warning }
        annotations:
          summary: "Input by {{ $labels.protocol }} ended as {{ $labels.outcome }}. The log has the cause."

      - alert: EcgPacsDiskNearlyFull
        expr: ecgpacs_disk_free_mebibytes - ecgpacs_disk_reserve_mebibytes < 2048
        labels: { severity: warning }
        annotations:
          summary: "{{ $labels.instance }} has less than 2 GiB left before it refuses new tests."
