{{/* Short enough for a StatefulSet's suffixes to fit into a label. */}}
{{- define "tier.name" -}}
{{- if contains "tier" .Release.Name }}{{ .Release.Name | trunc 30 | trimSuffix "-" }}
{{- else }}{{ printf "%s-tier" .Release.Name | trunc 30 | trimSuffix "-" }}{{ end }}
{{- end }}

{{- define "tier.secret" -}}
{{ .Values.existingSecret | default (include "tier.name" .) }}
{{- end }}

{{- define "tier.domain" -}}
{{ .Release.Namespace }}.svc.{{ .Values.clusterDomain }}
{{- end }}

{{- define "tier.selector" -}}
app.kubernetes.io/name: {{ .Chart.Name }}
app.kubernetes.io/instance: {{ .Release.Name | quote }}
{{- end }}

{{/* The component whose pods run this one. It takes the root and a component. */}}
{{- define "tier.podComponent" -}}
{{ ternary "all-in-one" .component (and .root.Values.oneProcess.enabled (ne .component "redis")) }}
{{- end }}

{{/* Takes the root and a component. */}}
{{- define "tier.componentSelector" -}}
{{ include "tier.selector" .root }}
app.kubernetes.io/component: {{ include "tier.podComponent" . }}
{{- end }}

{{- define "tier.labels" -}}
{{ include "tier.selector" . }}
app.kubernetes.io/version: {{ .Chart.AppVersion | quote }}
app.kubernetes.io/managed-by: {{ .Release.Service }}
{{- end }}

{{/* Takes the root, a component, and perhaps a suffix for the name. */}}
{{- define "tier.metadata" -}}
name: {{ include "tier.name" .root }}-{{ .component }}{{ .suffix }}
namespace: {{ .root.Release.Namespace | quote }}
labels:
  {{- include "tier.labels" .root | nindent 2 }}
  app.kubernetes.io/component: {{ .component }}
{{- end }}

{{/* The identities that a token or a=pdfaddr may name, as JSON. */}}
{{- define "tier.pdfs" -}}
{{- $names := list }}
{{- range until (int .Values.pdf.maxReplicas) }}
{{- $names = append $names (printf "%s-pdf-%d.tier.%s" (include "tier.name" $) . $.Values.realm) }}
{{- end }}
{{- toJson $names }}
{{- end }}
