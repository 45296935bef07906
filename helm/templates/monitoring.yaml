{{- $monitoring := dict "root" . "component" "monitoring" }}
{{- if .Values.monitoring.serviceMonitor }}
---
apiVersion: monitoring.coreos.com/v1
kind: ServiceMonitor
metadata:
  {{- include "tier.metadata" $monitoring | nindent 2 }}
    {{- with .Values.monitoring.labels }}{{ toYaml . | nindent 4 }}{{ end }}
spec:
  # The alert rules find the services by the job ims-tier.
  jobLabel: app.kubernetes.io/name
  selector:
    matchLabels:
      {{- include "tier.selector" . | nindent 6 }}
      ims-tier/scrape: "true"
  endpoints:
    - port: http
      path: /actuator/prometheus
      interval: 15s
      authorization:
        credentials: {name: {{ include "tier.secret" . }}, key: metrics-key}
      {{- with .Values.monitoring.endpoint }}{{ toYaml . | nindent 6 }}{{ end }}
{{- end }}
{{- if .Values.monitoring.alertRules }}
---
apiVersion: monitoring.coreos.com/v1
kind: PrometheusRule
metadata:
  {{- include "tier.metadata" $monitoring | nindent 2 }}
    {{- with .Values.monitoring.labels }}{{ toYaml . | nindent 4 }}{{ end }}
spec:
  {{- .Files.Get "files/alerts.yaml" | nindent 2 }}
{{- end }}
{{- if .Values.monitoring.dashboard }}
---
apiVersion: v1
kind: ConfigMap
metadata:
  {{- include "tier.metadata" $monitoring | nindent 2 }}
    grafana_dashboard: "1"
data:
  ims-tier.json: {{ .Files.Get "files/dashboard.json" | toJson }}
{{- end }}
