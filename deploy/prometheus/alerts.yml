groups:
  - name: harq-service
    rules:
      - alert: HarqNoReplica
        expr: absent(harq_serving == 1)
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: No replica is serving.
      - alert: HarqReplicaDown
        expr: up{job="harq"} == 0
        for: 1m
        labels: {severity: warning}
        annotations:
          summary: '{{ $labels.instance }} does not answer scrapes.'
      - alert: HarqOverloaded
        expr: sum by (limit) (rate(harq_overloads_total[5m])) > 0
        for: 1m
        labels: {severity: warning}
        annotations:
          summary: Calls are refused at the limit on {{ $labels.limit }}. Raise it, or add replicas.
      - alert: HarqSlow
        expr: histogram_quantile(0.99, sum by (le, method) (rate(harq_request_duration_seconds_bucket[5m]))) > 1
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: More than 1% of {{ $labels.method }} calls take over a second.

  - name: harq-lab
    rules:
      - alert: HarqManyRefusals
        expr: sum(rate(harq_refusals_total[5m])) > 0.05 * sum(rate(harq_evaluations_total[5m]))
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: There is more than one refusal to 20 answers, so traffic is going unjudged.
      - alert: HarqScheduleBreaksTheStandard
        expr: sum by (rule) (rate(harq_findings_total{severity="error"}[5m])) > 0
        labels: {severity: info}
        annotations:
          summary: A scheduler under test breaks {{ $labels.rule }}.
      - alert: HarqObservedBitsDiffer
        expr: sum(rate(harq_verdicts_total{result="mismatch"}[5m])) > 0
        labels: {severity: info}
        annotations:
          summary: A device under test sends other bits than the standard's.
