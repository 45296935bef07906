{{- if .Values.redis.bundled }}
{{- $redis := dict "root" . "component" "redis" "values" .Values.redis }}
apiVersion: v1
kind: Service
metadata:
  {{- include "tier.metadata" $redis | nindent 2 }}
spec:
  selector:
    {{- include "tier.componentSelector" $redis | nindent 4 }}
  ports:
    - {name: redis, port: 6379}
---
apiVersion: apps/v1
kind: StatefulSet
metadata:
  {{- include "tier.metadata" $redis | nindent 2 }}
spec:
  replicas: 1
  serviceName: {{ include "tier.name" . }}-redis
  selector:
    matchLabels:
      {{- include "tier.componentSelector" $redis | nindent 6 }}
  template:
    metadata:
      labels:
        {{- include "tier.componentSelector" $redis | nindent 8 }}
    spec:
      {{- include "tier.pod" $redis | nindent 6 }}
      containers:
        - name: redis
          image: {{ .Values.redis.image | quote }}
          # The password stays off the command line.
          command:
            - sh
            - -ec
            - |
              exec redis-server - <<END
              bind 0.0.0.0
              dir /data
              appendonly yes
              auto-aof-rewrite-min-size 256mb
              maxmemory {{ .Values.redis.maxMemory }}
              maxmemory-policy volatile-ttl
              requirepass "$REDISCLI_AUTH"
              END
          env:
            - {name: REDISCLI_AUTH, valueFrom: {secretKeyRef: {name: {{ include "tier.secret" . }}, key: redis-password}}}
          ports:
            - {name: redis, containerPort: 6379}
          livenessProbe:
            tcpSocket: {port: redis}
            failureThreshold: 6
          readinessProbe:
            exec:
              command: [sh, -c, "redis-cli ping | grep -q PONG"]
            periodSeconds: 2
            timeoutSeconds: 2
          resources:
            {{- toYaml .Values.redis.resources | nindent 12 }}
          securityContext:
            readOnlyRootFilesystem: true
            allowPrivilegeEscalation: false
            capabilities:
              drop: [ALL]
          volumeMounts:
            - {name: data, mountPath: /data}
  volumeClaimTemplates:
    - metadata:
        name: data
      spec:
        accessModes: [ReadWriteOnce]
        {{- with .Values.redis.storage.className }}
        storageClassName: {{ quote . }}
        {{- end }}
        resources:
          requests:
            storage: {{ .Values.redis.storage.size }}
{{- end }}
