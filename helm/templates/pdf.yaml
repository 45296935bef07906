{{- define "tier.pdfSettings" -}}
tier:
  diameter:
    {{- include "tier.diameterSettings" . | nindent 4 }}
  pdf:
    url: http://${POD_IP}:18082
    policy-file: /policy/policy.yaml
    token-service:
      url: {{ include "tier.tokenServiceUrl" . }}
      key: ${HTTP_KEY}
{{- end }}

{{- define "tier.pdf" -}}
{{ dict "component" "pdf" "program" "pdf-service" "http" 18082 "keys" (dict "HTTP_KEY" "internal-key")
  "replicas" .Values.pdf.replicas "values" .Values.pdf "settings" (include "tier.pdfSettings" . | fromYaml) "policy" true | toJson }}
{{- end }}

{{- if gt (int .Values.pdf.replicas) (int .Values.pdf.maxReplicas) }}
{{- fail "pdf.replicas is above pdf.maxReplicas, so gateways would refuse some PDFs' tokens" }}
{{- end }}
{{- if and .Values.policy .Values.policyClaim }}
{{- fail "policy and policyClaim are both set, and the PDFs read only one file" }}
{{- end }}
---
apiVersion: v1
kind: ConfigMap
metadata:
  {{- include "tier.metadata" (dict "root" . "component" "policy") | nindent 2 }}
data:
  policy.yaml: {{ .Values.policy | default "# The built-in policy applies.\n" | toJson }}
