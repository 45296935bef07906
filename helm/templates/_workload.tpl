{{/* What Prometheus and the other services find a service's pods by. It takes the service, with the root. */}}
{{- define "tier.headlessService" }}
---
apiVersion: v1
kind: Service
metadata:
  {{- include "tier.metadata" (dict "root" .root "component" .component "suffix" "-pods") | nindent 2 }}
    ims-tier/scrape: "true"
spec:
  clusterIP: None
  # A master is ready only once the PDFs have found it by this name.
  publishNotReadyAddresses: true
  selector:
    {{- include "tier.componentSelector" . | nindent 4 }}
  ports:
    - {name: http, port: {{ .http }}}
{{- end }}

{{/*
One process: its settings, its pods and their disruption budget. It takes root, component, name (of its container),
services (those that run in it), probed (one of them), args, files (of settings), keys, replicas, values and perhaps kind.
*/}}
{{- define "tier.workload" }}
{{- $root := .root }}
{{- $name := printf "%s-%s" (include "tier.name" $root) .component }}
{{- $kind := .kind | default "StatefulSet" }}
{{- $probedSettings := include "tier.settingsOf" (dict "root" $root "service" .probed) | fromYaml }}
{{- $scheme := ternary "HTTPS" "HTTP" (include "tier.settingNames" (dict "prefix" "" "settings" $probedSettings) | contains "\nserver.ssl.") }}
{{- $capabilities := list }}
{{- $hostNetwork := false }}
{{- $tun := false }}
{{- range .services }}
{{- $capabilities = concat $capabilities (.capabilities | default list) }}
{{- $hostNetwork = or $hostNetwork (eq (.exposure | default "") "hostNetwork") }}
{{- $tun = or $tun .tun }}
{{- end }}
---
apiVersion: v1
kind: ConfigMap
metadata:
  {{- include "tier.metadata" . | nindent 2 }}
data:
  {{- range $file, $settings := .files }}
  {{ $file }}: |
    {{- $settings | nindent 4 }}
  {{- end }}
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  {{- include "tier.metadata" . | nindent 2 }}
spec:
  maxUnavailable: 1
  selector:
    matchLabels:
      {{- include "tier.componentSelector" . | nindent 6 }}
---
apiVersion: apps/v1
kind: {{ $kind }}
metadata:
  {{- include "tier.metadata" . | nindent 2 }}
spec:
  replicas: {{ .replicas }}
  {{- if eq $kind "StatefulSet" }}
  serviceName: {{ include "tier.name" $root }}-{{ .probed.component }}-pods
  podManagementPolicy: Parallel
  {{- end }}
  selector:
    matchLabels:
      {{- include "tier.componentSelector" . | nindent 6 }}
  template:
    metadata:
      labels:
        {{- include "tier.labels" $root | nindent 8 }}
        app.kubernetes.io/component: {{ .component }}
      annotations:
        checksum/settings: {{ toYaml .files | sha256sum | quote }}
    spec:
      {{- include "tier.pod" . | nindent 6 }}
      {{- if $hostNetwork }}
      hostNetwork: true
      dnsPolicy: ClusterFirstWithHostNet
      {{- end }}
      containers:
        - name: {{ .name }}
          image: {{ printf "%s:%s" $root.Values.image.repository ($root.Values.image.tag | default $root.Chart.AppVersion) | quote }}
          imagePullPolicy: {{ $root.Values.image.pullPolicy }}
          args: {{ concat (.jvmOptions | default list) (list "-jar" "all-in-one.jar") .args | toJson }}
          env:
            {{- include "tier.env" . | nindent 12 }}
          ports:
            - {name: http, containerPort: {{ .probed.http }}}
            {{- range $service := .services }}
            {{- range .ports }}
            - name: {{ .name }}
              containerPort: {{ .port }}
              protocol: {{ .protocol }}
              {{- if eq ($service.exposure | default "") "hostPort" }}
              hostPort: {{ .port }}
              {{- end }}
            {{- end }}
            {{- end }}
          # A service waits ten minutes for Redis before it opens its port.
          startupProbe:
            httpGet: {path: /actuator/health/liveness, port: http, scheme: {{ $scheme }}}
            periodSeconds: 2
            failureThreshold: 330
          livenessProbe:
            httpGet: {path: /actuator/health/liveness, port: http, scheme: {{ $scheme }}}
            timeoutSeconds: 5
            failureThreshold: 6
          readinessProbe:
            httpGet: {path: /actuator/health/readiness, port: http, scheme: {{ $scheme }}}
            periodSeconds: 2
            timeoutSeconds: 2
          resources:
            {{- toYaml .values.resources | nindent 12 }}
          securityContext:
            readOnlyRootFilesystem: true
            allowPrivilegeEscalation: false
            capabilities:
              drop: [ALL]
            {{- with $capabilities }}
              add: {{ toJson . }}
            # Kubernetes gives an added capability to no other user.
            runAsUser: 0
            runAsNonRoot: false
            {{- end }}
          volumeMounts:
            - {name: tmp, mountPath: /tmp}
            - {name: settings, mountPath: /config, readOnly: true}
            {{- if .probed.policy }}
            - {name: policy, mountPath: /policy, readOnly: true}
            {{- end }}
            {{- if $tun }}
            - {name: tun, mountPath: /dev/net/tun}
            {{- end }}
            {{- with $root.Values.volumeMounts }}{{ toYaml . | nindent 12 }}{{ end }}
      volumes:
        - {name: tmp, emptyDir: {sizeLimit: 64Mi}}
        - {name: settings, configMap: {name: {{ $name }}}}
        {{- if and .probed.policy $root.Values.policyClaim }}
        - {name: policy, persistentVolumeClaim: {claimName: {{ $root.Values.policyClaim | quote }}, readOnly: true}}
        {{- else if .probed.policy }}
        - {name: policy, configMap: {name: {{ include "tier.name" $root }}-policy}}
        {{- end }}
        {{- if $tun }}
        - {name: tun, hostPath: {path: /dev/net/tun, type: CharDevice}}
        {{- end }}
        {{- with $root.Values.volumes }}{{ toYaml . | nindent 8 }}{{ end }}
{{- end }}

{{/* What Redis's pod has too. It takes root, component and values. */}}
{{- define "tier.pod" -}}
automountServiceAccountToken: false
# A Service named tier-redis would otherwise set TIER_REDIS_PORT, which is no setting.
enableServiceLinks: false
securityContext:
  runAsNonRoot: true
  runAsUser: 10001
  runAsGroup: 10001
  fsGroup: 10001
  seccompProfile: {type: RuntimeDefault}
topologySpreadConstraints:
  {{- range list "kubernetes.io/hostname" "topology.kubernetes.io/zone" }}
  - topologyKey: {{ . }}
    maxSkew: 1
    whenUnsatisfiable: ScheduleAnyway
    labelSelector:
      matchLabels:
        {{- include "tier.componentSelector" $ | nindent 8 }}
  {{- end }}
{{- with .root.Values.image.pullSecrets }}
imagePullSecrets: {{ toJson . }}
{{- end }}
{{- with .values.scheduling }}
{{ toYaml . }}
{{- end }}
{{- end }}

{{/* The Service for SIP or GTP. With Local, packets reach the pod with their senders' addresses. */}}
{{- define "tier.loadBalancer" -}}
{{- if eq .exposure "loadBalancer" }}
---
apiVersion: v1
kind: Service
metadata:
  {{- include "tier.metadata" . | nindent 2 }}
  annotations: {{ .values.serviceAnnotations | default dict | toJson }}
spec:
  type: LoadBalancer
  loadBalancerIP: {{ required (printf "%s: a loadBalancer needs its advertisedAddress" .component) .values.advertisedAddress | quote }}
  externalTrafficPolicy: Local
  sessionAffinity: ClientIP
  # Calls and packets go on while a pod waits for Redis or a master.
  publishNotReadyAddresses: {{ eq (int .replicas) 1 }}
  selector:
    {{- include "tier.componentSelector" . | nindent 4 }}
  ports: {{ toJson .ports }}
{{- end }}
{{- end }}
