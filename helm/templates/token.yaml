{{- $token := dict "root" . "component" "token" "jar" "token-service" "http" 18084 "key" "internal-key" "kind" "Deployment"
  "replicas" .Values.token.replicas "values" .Values.token "settings" dict }}
{{- include "tier.workload" $token }}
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
