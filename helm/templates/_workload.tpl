{{/*
One service: its settings, its pods, their headless Service and their disruption budget. It takes:
  root, component, jar, http (its port), replicas, values (its section), settings (the chart's own),
  key (that of its HTTP port in the Secret), and perhaps kind, env, ports, exposure, tun, dhcp, ipsec and policy.
*/}}
{{- define "tier.workload" -}}
{{- $root := .root }}
{{- $name := printf "%s-%s" (include "tier.name" $root) .component }}
{{- $kind := .kind | default "StatefulSet" }}
{{- $settings := mergeOverwrite (include "tier.commonSettings" $root | fromYaml) .settings (deepCopy $root.Values.settings) (deepCopy .values.settings) }}
{{- $scheme := ternary "HTTPS" "HTTP" (include "tier.settingNames" (dict "prefix" "" "settings" $settings) | contains "\nserver.ssl.") }}
apiVersion: v1
kind: ConfigMap
metadata:
  {{- include "tier.metadata" . | nindent 2 }}
data:
  application.yml: |
    {{- toYaml $settings | nindent 4 }}
---
apiVersion: v1
kind: Service
metadata:
  {{- include "tier.metadata" (dict "root" $root "component" .component "suffix" "-pods") | nindent 2 }}
    ims-tier/scrape: "true"
spec:
  clusterIP: None
  # A master is ready only once the PDFs have found it by this name.
  publishNotReadyAddresses: true
  selector:
    {{- include "tier.componentSelector" . | nindent 4 }}
  ports:
    - {name: http, port: {{ .http }}}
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
  serviceName: {{ $name }}-pods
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
        checksum/settings: {{ toYaml $settings | sha256sum | quote }}
    spec:
      {{- include "tier.pod" . | nindent 6 }}
      {{- if eq (.exposure | default "") "hostNetwork" }}
      hostNetwork: true
      dnsPolicy: ClusterFirstWithHostNet
      {{- end }}
      containers:
        - name: {{ .jar }}
          image: {{ printf "%s:%s" $root.Values.image.repository ($root.Values.image.tag | default $root.Chart.AppVersion) | quote }}
          imagePullPolicy: {{ $root.Values.image.pullPolicy }}
          args: [-jar, {{ .jar }}.jar]
          env:
            {{- include "tier.env" . | nindent 12 }}
          ports:
            - {name: http, containerPort: {{ .http }}}
            {{- range .ports }}
            - name: {{ .name }}
              containerPort: {{ .port }}
              protocol: {{ .protocol }}
              {{- if eq ($.exposure | default "") "hostPort" }}
              hostPort: {{ .port }}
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
            {{- with compact (list (ternary "NET_ADMIN" "" (not (empty .tun))) (ternary "NET_BIND_SERVICE" "" (not (empty .dhcp))) (ternary "NET_RAW" "" (not (empty .ipsec)))) }}
              add: {{ toJson . }}
            # Kubernetes gives an added capability to no other user.
            runAsUser: 0
            runAsNonRoot: false
            {{- end }}
          volumeMounts:
            - {name: tmp, mountPath: /tmp}
            - {name: settings, mountPath: /config, readOnly: true}
            {{- if .policy }}
            - {name: policy, mountPath: /policy, readOnly: true}
            {{- end }}
            {{- if .tun }}
            - {name: tun, mountPath: /dev/net/tun}
            {{- end }}
            {{- with $root.Values.volumeMounts }}{{ toYaml . | nindent 12 }}{{ end }}
      volumes:
        - {name: tmp, emptyDir: {sizeLimit: 64Mi}}
        - {name: settings, configMap: {name: {{ $name }}}}
        {{- if and .policy $root.Values.policyClaim }}
        - {name: policy, persistentVolumeClaim: {claimName: {{ $root.Values.policyClaim | quote }}, readOnly: true}}
        {{- else if .policy }}
        - {name: policy, configMap: {name: {{ include "tier.name" $root }}-policy}}
        {{- end }}
        {{- if .tun }}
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
