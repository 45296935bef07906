{{/* It takes the root, a component, and its rules. A rule without `from` would let anybody in, so it must say `anybody`. */}}
{{- define "tier.networkPolicy" }}
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  {{- include "tier.metadata" . | nindent 2 }}
spec:
  podSelector:
    matchLabels:
      {{- include "tier.componentSelector" . | nindent 6 }}
  policyTypes: [Ingress]
  ingress:
    {{- range .rules }}
    {{- if or .anybody .from }}
    - ports:
        {{- range .ports }}
        - {port: {{ .port }}, protocol: {{ .protocol | default "TCP" }}}
        {{- end }}
      {{- with .from }}
      from: {{ toJson . }}
      {{- end }}
    {{- end }}
    {{- end }}
{{- end }}

{{- with .Values.networkPolicy }}
{{- if .enabled }}
{{- $own := list (dict "podSelector" (dict "matchLabels" (include "tier.selector" $ | fromYaml))) }}
{{- /* A pod on its node's network is matched by no selector. */}}
{{- if or (and $.Values.pCscf.enabled (eq $.Values.pCscf.exposure "hostNetwork")) (and $.Values.gateway.enabled (eq $.Values.gateway.exposure "hostNetwork")) }}
{{- range $.Values.podNetworks }}{{ $own = append $own (dict "ipBlock" (dict "cidr" .)) }}{{ end }}
{{- end }}
{{- $inner := concat $own .metricsFrom }}
{{- $rest := concat $inner .restFrom }}
{{- $rules := dict "pdf" (list (dict "ports" (list (dict "port" 18082)) "from" $inner))
  "token" (list (dict "ports" (list (dict "port" 18084)) "from" $inner))
  "master" (list (dict "ports" (list (dict "port" 8080)) "from" $rest) (dict "ports" (list (dict "port" 3868)) "from" (concat $own .diameterFrom))) }}
{{- if $.Values.redis.bundled }}
{{- $_ := set $rules "redis" (list (dict "ports" (list (dict "port" 6379)) "from" $own)) }}
{{- end }}
{{- if $.Values.pCscf.enabled }}
{{- $_ := set $rules "p-cscf" (list (dict "ports" (list (dict "port" 18081)) "from" $inner) (dict "ports" (include "tier.sipPorts" $ | fromJsonArray) "anybody" true)) }}
{{- end }}
{{- if $.Values.gateway.enabled }}
{{- /* The gateway applies allowedSgsns itself, and then reports whom it has turned away. */}}
{{- range $.Values.gateway.instances }}
{{- $_ := set $rules (printf "gateway-%s" .name) (list (dict "ports" (list (dict "port" 18085)) "from" $rest) (dict "ports" (include "tier.gtpPorts" $ | fromJsonArray) "anybody" true)) }}
{{- end }}
{{- end }}
{{- $byPod := dict }}
{{- range $component, $its := $rules }}
{{- $pod := include "tier.podComponent" (dict "root" $ "component" $component) }}
{{- $_ := set $byPod $pod (concat (get $byPod $pod | default list) $its) }}
{{- end }}
{{- range $component, $its := $byPod }}
{{- include "tier.networkPolicy" (dict "root" $ "component" $component "rules" $its) }}
{{- end }}
{{- end }}
{{- end }}
