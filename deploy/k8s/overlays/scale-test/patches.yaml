# Written by `layercast deploy`.
# What this scenario changes in the base.
apiVersion: batch/v1
kind: Job
metadata:
  name: layercast-nats
spec:
  template:
    spec:
      containers:
        - name: nats
          image: layercast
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
  completions: 1
  parallelism: 1
  template:
    spec:
      containers:
        - name: sender
          image: layercast
          args: [serve, sender]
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
  completions: 4
  parallelism: 4
  template:
    spec:
      containers:
        - name: receiver
          image: layercast
          args: [serve, receiver]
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
  completions: 2
  parallelism: 2
  template:
    spec:
      containers:
        - name: router
          image: layercast
          args: [serve, router]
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
  completions: 4
  parallelism: 4
  template:
    spec:
      containers:
        - name: linkshaper
          image: layercast
          args: [serve, linkshaper]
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
  template:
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
