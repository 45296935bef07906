{{- if not .Values.existingSecret }}
{{- $installed := dict }}
{{- if .Release.IsUpgrade }}
{{- $installed = (lookup "v1" "Secret" .Release.Namespace (include "tier.name" .)).data | default dict }}
{{- end }}
apiVersion: v1
kind: Secret
metadata:
  name: {{ include "tier.name" . }}
  namespace: {{ .Release.Namespace | quote }}
  labels:
    {{- include "tier.labels" . | nindent 4 }}
data:
  {{- range list "api-key" "internal-key" "metrics-key" "redis-password" }}
  {{ . }}: {{ get $installed . | default (randAlphaNum 40 | b64enc) }}
  {{- end }}
{{- end }}
