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
              memory: 832Mi
            limits:
              memory: 3328Mi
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
        layercast/inputs: fc03ae7c208c
    spec:
      containers:
        - name: conductor
          image: layercast
          args: [run, /work/scenario/scenario.json, --no-spawn, --workers, "4"]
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
              memory: 2784Mi
            limits:
              memory: 11136Mi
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
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: layercast-deny-all
  labels:
    app.kubernetes.io/name: layercast
spec:
  podSelector:
    matchLabels:
      app.kubernetes.io/name: layercast
  policyTypes: [Ingress, Egress]
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: layercast-nats
  labels:
    app.kubernetes.io/name: layercast
spec:
  podSelector:
    matchLabels:
      app.kubernetes.io/name: layercast
      app.kubernetes.io/component: nats
  policyTypes: [Ingress]
  ingress:
    - from:
        - podSelector:
            matchLabels:
              app.kubernetes.io/name: layercast
            matchExpressions:
              - key: app.kubernetes.io/component
                operator: In
                values: [sender, receiver, router, linkshaper, region, conductor]
      ports:
        - protocol: TCP
          port: 4222
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: layercast-clients
  labels:
    app.kubernetes.io/name: layercast
spec:
  podSelector:
    matchLabels:
      app.kubernetes.io/name: layercast
    matchExpressions:
      - key: app.kubernetes.io/component
        operator: In
        values: [sender, receiver, router, linkshaper, region, conductor]
  policyTypes: [Egress]
  egress:
    - to:
        - podSelector:
            matchLabels:
              app.kubernetes.io/name: layercast
              app.kubernetes.io/component: nats
      ports:
        - protocol: TCP
          port: 4222
    - ports:
        - protocol: UDP
          port: 53
        - protocol: TCP
          port: 53
