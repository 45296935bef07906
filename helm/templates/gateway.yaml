{{/* It takes the root and an instance. */}}
{{- define "tier.gatewaySettings" -}}
{{- $pCscf := .root.Values.pCscf }}
{{- $apns := dict }}
{{- range $name, $apn := .instance.apns }}
{{- $known := ternary (dict "p-cscf" (list $pCscf.advertisedAddress)) dict (and $pCscf.enabled (not (empty $pCscf.advertisedAddress))) }}
{{- $_ := set $apns (ternary (printf "[%s]" $name) $name (contains "." $name)) (merge (deepCopy $apn) $known) }}
{{- end -}}
tier:
  diameter:
    {{- include "tier.diameterSettings" .root | nindent 4 }}
  gateway:
    {{- /* On a node with several addresses, responses must come from the advertised one. */}}
    address: {{ ternary (.instance.advertisedAddress | default "${NODE_IP}") "${POD_IP}" (eq .root.Values.gateway.exposure "hostNetwork") | quote }}
    advertised-address: {{ .instance.advertisedAddress | default "${NODE_IP}" | quote }}
    allowed-sgsns: {{ toJson .root.Values.gateway.allowedSgsns }}
    allowed-pdfs: {{ include "tier.pdfs" .root }}
    apns: {{ toJson $apns }}
{{- end }}

{{/* As JSON. */}}
{{- define "tier.gtpPorts" -}}
[{"name": "gtp-c", "port": 2123, "protocol": "UDP"}, {"name": "gtp-u", "port": 2152, "protocol": "UDP"}]
{{- end }}

{{- if .Values.gateway.enabled }}
{{- $seen := dict }}
{{- range $instance := .Values.gateway.instances }}
{{- if hasKey $seen .name }}{{ fail (printf "gateway.instances has two named %s" .name) }}{{ end }}
{{- $_ := set $seen .name true }}
{{- $tun := false }}
{{- $dhcp := false }}
{{- range .apns }}{{ $tun = or $tun (hasKey . "tun") }}{{ $dhcp = or $dhcp (hasKey . "dhcp") }}{{ end }}
{{- $gateway := dict "root" $ "component" (printf "gateway-%s" .name) "jar" "gateway-adapter" "http" 18085 "key" "api-key"
  "replicas" 1 "values" (merge (deepCopy $instance) (pick $.Values.gateway "settings" "resources"))
  "settings" (include "tier.gatewaySettings" (dict "root" $ "instance" $instance) | fromYaml)
  "exposure" $.Values.gateway.exposure "ports" (include "tier.gtpPorts" $ | fromJsonArray) "tun" $tun "dhcp" $dhcp }}
---
{{- include "tier.workload" $gateway }}
{{- include "tier.loadBalancer" $gateway }}
{{- end }}
{{- end }}
