{{/*
All services in one pod. Each has the settings that it would have in its first pod, and so the same identity: the
variables that differ between those pods are given on its part of the command line. It takes root and services.
*/}}
{{- define "tier.oneProcess" -}}
{{- $root := .root }}
{{- $variables := dict "api-key" "API_KEY" "internal-key" "INTERNAL_KEY" }}
{{- $files := dict "application.yml" (mergeOverwrite (include "tier.commonSettings" $root | fromYaml) (deepCopy $root.Values.settings) | toYaml) }}
{{- $args := list }}
{{- range .services }}
{{- $_ := set $files (printf "%s.yml" .program) (include "tier.settingsOf" (dict "root" $root "service" .)) }}
{{- $args = concat $args (list .program (printf "--POD_NAME=%s-%s-0" (include "tier.name" $root) .component) (printf "--HTTP_KEY=${%s}" (get $variables .keys.HTTP_KEY))) }}
{{- end }}
{{- /* The PDF is ready last: it needs the master and token-service. */}}
{{- include "tier.workload" (dict "root" $root "services" .services "component" "all-in-one" "name" "all-in-one" "jvmOptions" (list "-Xmn96m") "args" $args "files" $files
  "probed" (include "tier.pdf" $root | fromJson) "replicas" 1 "values" $root.Values.oneProcess "keys" (dict "API_KEY" "api-key" "INTERNAL_KEY" "internal-key")) }}
{{- end }}
