{{/*
A service describes itself, as JSON, with: component, program, http (its port), replicas, values (its section), settings
(the chart's own), keys (a variable for each that it needs from the Secret), and perhaps kind, ports, exposure,
capabilities, tun and policy.
*/}}
{{- $services := list (include "tier.token" .) (include "tier.master" .) (include "tier.pdf" .) }}
{{- if .Values.pCscf.enabled }}
{{- $services = append $services (include "tier.pCscf" .) }}
{{- end }}
{{- if .Values.gateway.enabled }}
{{- range .Values.gateway.instances }}
{{- $services = append $services (include "tier.gateway" (dict "root" $ "instance" .)) }}
{{- end }}
{{- end }}
{{- $services = printf "[%s]" (join "," $services) | fromJsonArray }}

{{- range $services }}
{{- include "tier.headlessService" (merge (dict "root" $) .) }}
{{- end }}

{{- if .Values.oneProcess.enabled }}
{{- include "tier.oneProcess" (dict "root" . "services" $services) }}
{{- else }}
{{- range $services }}
{{- $settings := include "tier.settingsOf" (dict "root" $ "service" .) }}
{{- $own := dict "root" $ "services" (list .) "name" .program "args" (list .program) "files" (dict "application.yml" $settings) "probed" . }}
{{- include "tier.workload" (merge $own (pick . "component" "kind" "replicas" "values" "keys")) }}
{{- end }}
{{- end }}
