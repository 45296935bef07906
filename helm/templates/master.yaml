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
{{- $master := dict "root" . "component" "master" "jar" "master-pdf-service" "http" 8080 "key" "api-key"
  "replicas" .Values.master.replicas "values" .Values.master "settings" (include "tier.masterSettings" . | fromYaml)
  "env" (list (dict "name" "INTERNAL_KEY" "valueFrom" (dict "secretKeyRef" (dict "name" (include "tier.secret" .) "key" "internal-key"))))
  "ports" (list (dict "name" "diameter" "port" 3868 "protocol" "TCP")) }}
{{- include "tier.workload" $master }}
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
