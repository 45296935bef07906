{{/* The names in ${...} are variables of tier.env. */}}
{{- define "tier.commonSettings" -}}
{{- $name := include "tier.name" . -}}
tier:
  redis:
    {{- if .Values.redis.bundled }}
    uri: redis://{{ $name }}-redis.{{ include "tier.domain" . }}:6379
    password: ${REDIS_PASSWORD}
    {{- else }}
    uri: ${REDIS_URI}
    {{- end }}
  http:
    key: ${HTTP_KEY}
{{- end }}

{{- define "tier.diameterSettings" -}}
{{- $name := include "tier.name" . -}}
identity: ${POD_NAME}.tier.{{ .Values.realm }}
realm: {{ .Values.realm | quote }}
address: ${POD_IP}
master:
  identity: {{ $name }}-master-0.tier.{{ .Values.realm }}
  host: {{ $name }}-master-0.{{ $name }}-master-pods.{{ include "tier.domain" . }}
{{- end }}

{{/* A Service leads only to a pod that is ready, which the one process is not until it has reached token-service. */}}
{{- define "tier.tokenServiceUrl" -}}
http://{{ ternary "${POD_IP}" (printf "%s-token.%s" (include "tier.name" .) (include "tier.domain" .)) .Values.oneProcess.enabled }}:18084
{{- end }}

{{/* All settings of a service, as YAML. It takes the root and the service. */}}
{{- define "tier.settingsOf" -}}
{{ mergeOverwrite (include "tier.commonSettings" .root | fromYaml) (deepCopy .service.settings) (deepCopy .root.Values.settings) (deepCopy .service.values.settings) | toYaml }}
{{- end }}

{{/* It takes what tier.workload does. */}}
{{- define "tier.env" -}}
{{- $secret := include "tier.secret" .root -}}
- {name: SPRING_CONFIG_ADDITIONALLOCATION, value: "file:/config/"}
- {name: POD_NAME, valueFrom: {fieldRef: {fieldPath: metadata.name}}}
- {name: POD_IP, valueFrom: {fieldRef: {fieldPath: status.podIP}}}
- {name: NODE_IP, valueFrom: {fieldRef: {fieldPath: status.hostIP}}}
{{- range $variable, $key := .keys }}
- {name: {{ $variable }}, valueFrom: {secretKeyRef: {name: {{ $secret }}, key: {{ $key }}}}}
{{- end }}
- {name: TIER_HTTP_METRICSKEY, valueFrom: {secretKeyRef: {name: {{ $secret }}, key: metrics-key}}}
{{- if .root.Values.redis.bundled }}
- {name: REDIS_PASSWORD, valueFrom: {secretKeyRef: {name: {{ $secret }}, key: redis-password}}}
{{- else }}
- {name: REDIS_URI, valueFrom: {secretKeyRef: {name: {{ required "without the bundled Redis, redis.existingSecret must name a Secret with its uri" .root.Values.redis.existingSecret }}, key: uri}}}
{{- end }}
{{- with .root.Values.env }}
{{ toYaml . }}
{{- end }}
{{- end }}

{{/* The whole name of each setting, a line each, whether it was written nested or with dots. It takes prefix and settings. */}}
{{- define "tier.settingNames" -}}
{{- range $key, $value := .settings }}
{{- if kindIs "map" $value }}
{{- include "tier.settingNames" (dict "prefix" (printf "%s%s." $.prefix $key) "settings" $value) }}
{{- else }}
{{ $.prefix }}{{ $key }}
{{- end }}
{{- end }}
{{- end }}
