# Written by `layercast deploy`.
# The workers: one pod for each shard.
apiVersion: batch/v1
kind: Job
metadata:
  name: layercast-sender
  labels:
    app.kubernetes.io/name: layercast
    app.kubernetes.io/component: sender
spec:
  completionMode: Indexed
  completions: 1
  parallelism: 1
  backoffLimitPerIndex: 4
  maxFailedIndexes: 0
  backoffLimit: 4
  template:
    metadata:
      labels:
        app.kubernetes.io/name: layercast
        app.kubernetes.io/component: sender
    spec:
      automountServiceAccountToken: false
      enableServiceLinks: false
      securityContext:
        runAsNonRoot: true
        runAsUser: 1000
        runAsGroup: 1000
        fsGroup: 1000
        seccompProfile:
          type: RuntimeDefault
      containers:
        - name: sender
          image: layercast
          args: [serve, sender]
          env:
            - name: LAYERCAST_NATS_URL
              value: nats://layercast-nats:4222
            - name: LAYERCAST_NATS_TOKEN
              valueFrom:
                secretKeyRef:
                  name: layercast-nats
                  key: token
            - name: LAYERCAST_RUN
              value: layercast
            - name: LAYERCAST_START_TIMEOUT
              value: 600s
            - name: LAYERCAST_REPLACEABLE
              value: "1"
            - name: LAYERCAST_SHARD
              valueFrom:
                fieldRef:
                  fieldPath: metadata.annotations['batch.kubernetes.io/job-completion-index']
          resources:
            requests:
              cpu: 50m
              memory: 112Mi
            limits:
              memory: 1024Mi
          volumeMounts:
            - name: scenario
              mountPath: /work/scenario
              readOnly: true
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities:
              drop: [ALL]
      restartPolicy: Never
      volumes:
        - name: scenario
          configMap:
            name: layercast-scenario
            items:
              - key: scenario.json
                path: scenario.json
---
apiVersion: batch/v1
kind: Job
metadata:
  name: layercast-receiver
  labels:
    app.kubernetes.io/name: layercast
    app.kubernetes.io/component: receiver
spec:
  completionMode: Indexed
  completions: 1
  parallelism: 1
  backoffLimitPerIndex: 4
  maxFailedIndexes: 0
  backoffLimit: 4
  template:
    metadata:
      labels:
        app.kubernetes.io/name: layercast
        app.kubernetes.io/component: receiver
    spec:
      automountServiceAccountToken: false
      enableServiceLinks: false
      securityContext:
        runAsNonRoot: true
        runAsUser: 1000
        runAsGroup: 1000
        fsGroup: 1000
        seccompProfile:
          type: RuntimeDefault
      containers:
        - name: receiver
          image: layercast
          args: [serve, receiver]
          env:
            - name: LAYERCAST_NATS_URL
              value: nats://layercast-nats:4222
            - name: LAYERCAST_NATS_TOKEN
              valueFrom:
                secretKeyRef:
                  name: layercast-nats
                  key: token
            - name: LAYERCAST_RUN
              value: layercast
            - name: LAYERCAST_START_TIMEOUT
              value: 600s
            - name: LAYERCAST_REPLACEABLE
              value: "1"
            - name: LAYERCAST_SHARD
              valueFrom:
                fieldRef:
                  fieldPath: metadata.annotations['batch.kubernetes.io/job-completion-index']
          resources:
            requests:
              cpu: 200m
              memory: 112Mi
            limits:
              memory: 1024Mi
          volumeMounts:
            - name: scenario
              mountPath: /work/scenario
              readOnly: true
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities:
              drop: [ALL]
      restartPolicy: Never
      volumes:
        - name: scenario
          configMap:
            name: layercast-scenario
            items:
              - key: scenario.json
                path: scenario.json
---
apiVersion: batch/v1
kind: Job
metadata:
  name: layercast-router
  labels:
    app.kubernetes.io/name: layercast
    app.kubernetes.io/component: router
spec:
  completionMode: Indexed
  completions: 1
  parallelism: 1
  backoffLimitPerIndex: 4
  maxFailedIndexes: 0
  backoffLimit: 4
  template:
    metadata:
      labels:
        app.kubernetes.io/name: layercast
        app.kubernetes.io/component: router
    spec:
      automountServiceAccountToken: false
      enableServiceLinks: false
      securityContext:
        runAsNonRoot: true
        runAsUser: 1000
        runAsGroup: 1000
        fsGroup: 1000
        seccompProfile:
          type: RuntimeDefault
      containers:
        - name: router
          image: layercast
          args: [serve, router]
          env:
            - name: LAYERCAST_NATS_URL
              value: nats://layercast-nats:4222
            - name: LAYERCAST_NATS_TOKEN
              valueFrom:
                secretKeyRef:
                  name: layercast-nats
                  key: token
            - name: LAYERCAST_RUN
              value: layercast
            - name: LAYERCAST_START_TIMEOUT
              value: 600s
            - name: LAYERCAST_REPLACEABLE
              value: "1"
            - name: LAYERCAST_SHARD
              valueFrom:
                fieldRef:
                  fieldPath: metadata.annotations['batch.kubernetes.io/job-completion-index']
          resources:
            requests:
              cpu: 100m
              memory: 128Mi
            limits:
              memory: 1024Mi
          volumeMounts:
            - name: scenario
              mountPath: /work/scenario
              readOnly: true
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities:
              drop: [ALL]
      restartPolicy: Never
      volumes:
        - name: scenario
          configMap:
            name: layercast-scenario
            items:
              - key: scenario.json
                path: scenario.json
---
apiVersion: batch/v1
kind: Job
metadata:
  name: layercast-linkshaper
  labels:
    app.kubernetes.io/name: layercast
    app.kubernetes.io/component: linkshaper
spec:
  completionMode: Indexed
  completions: 1
  parallelism: 1
  backoffLimitPerIndex: 4
  maxFailedIndexes: 0
  backoffLimit: 4
  template:
    metadata:
      labels:
        app.kubernetes.io/name: layercast
        app.kubernetes.io/component: linkshaper
    spec:
      automountServiceAccountToken: false
      enableServiceLinks: false
      securityContext:
        runAsNonRoot: true
        runAsUser: 1000
        runAsGroup: 1000
        fsGroup: 1000
        seccompProfile:
          type: RuntimeDefault
      containers:
        - name: linkshaper
          image: layercast
          args: [serve, linkshaper]
          env:
            - name: LAYERCAST_NATS_URL
              value: nats://layercast-nats:4222
            - name: LAYERCAST_NATS_TOKEN
              valueFrom:
                secretKeyRef:
                  name: layercast-nats
                  key: token
            - name: LAYERCAST_RUN
              value: layercast
            - name: LAYERCAST_START_TIMEOUT
              value: 600s
            - name: LAYERCAST_REPLACEABLE
              value: "1"
            - name: LAYERCAST_SHARD
              valueFrom:
                fieldRef:
                  fieldPath: metadata.annotations['batch.kubernetes.io/job-completion-index']
          resources:
            requests:
              cpu: 100m
              memory: 112Mi
            limits:
              memory: 1024Mi
          volumeMounts:
            - name: scenario
              mountPath: /work/scenario
              readOnly: true
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities:
              drop: [ALL]
      restartPolicy: Never
      volumes:
        - name: scenario
          configMap:
            name: layercast-scenario
            items:
              - key: scenario.json
                path: scenario.json
