{{- define "tier.pCscfSettings" -}}
tier:
  diameter:
    {{- include "tier.diameterSettings" . | nindent 4 }}
  p-cscf:
    address: 0.0.0.0
    advertised-address: {{ .Values.pCscf.advertisedAddress | default "${NODE_IP}" | quote }}
    ipsec:
      enabled: {{ not (empty .Values.pCscf.ipsec) }}
    core: {{ toJson .Values.pCscf.core }}
    allowed-pdfs: {{ include "tier.pdfs" . }}
{{- end }}

{{/* As JSON. */}}
{{- define "tier.sipPorts" -}}
{{- $ports := list (dict "name" "sip-udp" "port" 5060 "protocol" "UDP") (dict "name" "sip-tcp" "port" 5060 "protocol" "TCP") }}
{{- $settings := mergeOverwrite (deepCopy .Values.settings) (deepCopy .Values.pCscf.settings) }}
{{- if include "tier.settingNames" (dict "prefix" "" "settings" $settings) | contains "\ntier.p-cscf.tls.certificate" }}
{{- $ports = append $ports (dict "name" "sip-tls" "port" 5061 "protocol" "TCP") }}
{{- end }}
{{- toJson $ports }}
{{- end }}

{{- define "tier.pCscf" -}}
{{- with .Values.pCscf }}
{{- dict "component" "p-cscf" "program" "p-cscf-service" "http" 18081 "keys" (dict "HTTP_KEY" "internal-key")
  "replicas" .replicas "values" . "settings" (include "tier.pCscfSettings" $ | fromYaml)
  "exposure" (ternary "hostNetwork" .exposure (not (empty .ipsec))) "capabilities" (ternary (list "NET_RAW") list (not (empty .ipsec)))
  "ports" (include "tier.sipPorts" $ | fromJsonArray) | toJson }}
{{- end }}
{{- end }}

{{- with .Values.pCscf }}
{{- if .enabled }}
{{- if and (gt (int .replicas) 1) (not .advertisedAddress) }}
{{- fail "pCscf.replicas above 1 need the pCscf.advertisedAddress that they share" }}
{{- end }}
{{- if and .ipsec (eq .exposure "loadBalancer") }}
{{- fail "pCscf.ipsec cannot be had behind a loadBalancer, which carries no ESP" }}
{{- end }}
{{- include "tier.loadBalancer" (set (include "tier.pCscf" $ | fromJson) "root" $) }}
{{- end }}
{{- end }}
