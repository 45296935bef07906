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

{{/* It takes the root and an instance. */}}
{{- define "tier.gateway" -}}
{{- $tun := false }}
{{- $dhcp := false }}
{{- range .instance.apns }}{{ $tun = or $tun (hasKey . "tun") }}{{ $dhcp = or $dhcp (hasKey . "dhcp") }}{{ end }}
{{- dict "component" (printf "gateway-%s" .instance.name) "program" "gateway-adapter" "http" 18085 "keys" (dict "HTTP_KEY" "api-key")
  "replicas" 1 "values" (merge (deepCopy .instance) (pick .root.Values.gateway "settings" "resources"))
  "settings" (include "tier.gatewaySettings" . | fromYaml)
  "exposure" .root.Values.gateway.exposure "ports" (include "tier.gtpPorts" .root | fromJsonArray) "tun" $tun
  "capabilities" (compact (list (ternary "NET_ADMIN" "" $tun) (ternary "NET_BIND_SERVICE" "" $dhcp))) | toJson }}
{{- end }}

{{- if .Values.gateway.enabled }}
{{- if and .Values.oneProcess.enabled (gt (len .Values.gateway.instances) 1) }}
{{- fail "oneProcess has room for one of gateway.instances, since each needs an address of its own" }}
{{- end }}
{{- $seen := dict }}
{{- range $instance := .Values.gateway.instances }}
{{- if hasKey $seen .name }}{{ fail (printf "gateway.instances has two named %s" .name) }}{{ end }}
{{- $_ := set $seen .name true }}
{{- include "tier.loadBalancer" (set (include "tier.gateway" (dict "root" $ "instance" $instance) | fromJson) "root" $) }}
{{- end }}
{{- end }}
