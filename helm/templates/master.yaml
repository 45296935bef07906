{{- define "tier.masterSettings" -}}
tier:
  diameter:
    {{- include "tier.diameterSettings" . | nindent 4 }}
    allowed-peers:
      {{- range .Values.podNetworks }}
      - "*.tier.{{ $.Values.realm }}@{{ . }}"
      {{- end }}
      {{- range .Values.master.allowedPeers }}
      - {{ quote . }}
      {{- end }}
  master:
    pdf-key: ${INTERNAL_KEY}
    token-service:
      url: {{ include "tier.tokenServiceUrl" . }}
{{- end }}

{{- define "tier.master" -}}
{{ dict "component" "master" "program" "master-pdf-service" "http" 8080 "keys" (dict "HTTP_KEY" "api-key" "INTERNAL_KEY" "internal-key")
  "replicas" .Values.master.replicas "values" .Values.master "settings" (include "tier.masterSettings" . | fromYaml)
  "ports" (list (dict "name" "diameter" "port" 3868 "protocol" "TCP")) | toJson }}
{{- end }}

{{- $master := dict "root" . "component" "master" }}
---
apiVersion: v1
kind: Service
metadata:
  {{- include "tier.metadata" $master | nindent 2 }}
spec:
  selector:
    {{- include "tier.componentSelector" $master | nindent 4 }}
  ports:
    - {name: http, port: 8080}
---
apiVersion: v1
kind: Service
metadata:
  {{- include "tier.metadata" (dict "root" . "component" "master" "suffix" "-diameter") | nindent 2 }}
  annotations: {{ toJson .Values.master.diameterService.annotations }}
spec:
  type: {{ .Values.master.diameterService.type }}
  {{- if ne .Values.master.diameterService.type "ClusterIP" }}
  externalTrafficPolicy: Local
  {{- end }}
  selector:
    {{- include "tier.componentSelector" $master | nindent 4 }}
  ports:
    - {name: diameter, port: 3868}
