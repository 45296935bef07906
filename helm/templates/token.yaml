{{- define "tier.token" -}}
{{ dict "component" "token" "program" "token-service" "http" 18084 "keys" (dict "HTTP_KEY" "internal-key") "kind" "Deployment"
  "replicas" .Values.token.replicas "values" .Values.token "settings" dict | toJson }}
{{- end }}

{{- $token := dict "root" . "component" "token" }}
---
apiVersion: v1
kind: Service
metadata:
  {{- include "tier.metadata" $token | nindent 2 }}
spec:
  selector:
    {{- include "tier.componentSelector" $token | nindent 4 }}
  ports:
    - {name: http, port: 18084}
