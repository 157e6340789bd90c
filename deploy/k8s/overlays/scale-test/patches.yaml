# Written by `layercast deploy`.
# What this scenario changes in the base.
apiVersion: batch/v1
kind: Job
metadata:
  name: layercast-nats
spec:
  backoffLimit: 6
  template:
    metadata:
      labels:
        app.kubernetes.io/name: layercast
        app.kubernetes.io/component: nats
    spec:
      containers:
        - name: nats
          image: layercast
          env:
            - name: LAYERCAST_NATS_TOKEN
              valueFrom:
                secretKeyRef:
                  name: layercast-nats
                  key: token
            - name: LAYERCAST_REPLACEABLE
              value: "1"
          resources:
            requests:
              cpu: 350m
              memory: 240Mi
            limits:
              memory: 1024Mi
---
apiVersion: batch/v1
kind: Job
metadata:
  name: layercast-sender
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
              memory: 144Mi
            limits:
              memory: 1024Mi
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
spec:
  completionMode: Indexed
  completions: 4
  parallelism: 4
  backoffLimitPerIndex: 4
  maxFailedIndexes: 0
  backoffLimit: 16
  template:
    metadata:
      labels:
        app.kubernetes.io/name: layercast
        app.kubernetes.io/component: receiver
    spec:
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
              memory: 240Mi
            limits:
              memory: 1024Mi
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
spec:
  completionMode: Indexed
  completions: 2
  parallelism: 2
  backoffLimitPerIndex: 4
  maxFailedIndexes: 0
  backoffLimit: 8
  template:
    metadata:
      labels:
        app.kubernetes.io/name: layercast
        app.kubernetes.io/component: router
    spec:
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
              memory: 144Mi
            limits:
              memory: 1024Mi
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
spec:
  completionMode: Indexed
  completions: 4
  parallelism: 4
  backoffLimitPerIndex: 4
  maxFailedIndexes: 0
  backoffLimit: 16
  template:
    metadata:
      labels:
        app.kubernetes.io/name: layercast
        app.kubernetes.io/component: linkshaper
    spec:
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
              memory: 176Mi
            limits:
              memory: 1024Mi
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
  name: layercast-conductor
spec:
  backoffLimit: 2
  podFailurePolicy:
    rules:
      - action: FailJob
        onExitCodes:
          operator: In
          values: [1, 2, 3]
  template:
    metadata:
      labels:
        app.kubernetes.io/name: layercast
        app.kubernetes.io/component: conductor
      annotations:
        layercast/inputs: e3179cb3b455
    spec:
      containers:
        - name: conductor
          image: layercast
          args:
            - run
            - /work/scenario/scenario.json
            - --no-spawn
            - --shards
            - sender=1,receiver=4,router=2,linkshaper=4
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
            - name: LAYERCAST_ATTEMPTS
              value: "3"
          resources:
            requests:
              cpu: 50m
              memory: 384Mi
            limits:
              memory: 1536Mi
      volumes:
        - name: scenario
          configMap:
            name: layercast-scenario
            items:
              - key: scenario.json
                path: scenario.json
---
apiVersion: apps/v1
kind: Deployment
metadata:
  name: layercast-results
spec:
  template:
    spec:
      containers:
        - name: results
          image: layercast
