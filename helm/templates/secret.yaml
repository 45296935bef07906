{{- if not .Values.existingSecret }}
{{- $installed := (lookup "v1" "Secret" .Release.Namespace (include "tier.name" .)).data | default dict }}
apiVersion: v1
kind: Secret
metadata:
  name: {{ include "tier.name" . }}
  namespace: {{ .Release.Namespace | quote }}
  labels:
    {{- include "tier.labels" . | nindent 4 }}
  annotations:
    # Redis's volume outlives the release too.
    helm.sh/resource-policy: keep
data:
  {{- range list "api-key" "internal-key" "metrics-key" "redis-password" }}
  {{ . }}: {{ get $installed . | default (randAlphaNum 40 | b64enc) }}
  {{- end }}
{{- end }}
