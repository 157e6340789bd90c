# Written by `layercast deploy`.
# The workers that the base lacks.
apiVersion: batch/v1
kind: Job
metadata:
  name: layercast-region
  labels:
    app.kubernetes.io/name: layercast
    app.kubernetes.io/component: region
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
        app.kubernetes.io/component: region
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
        - name: region
          image: layercast
          args: [serve, region]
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
              cpu: 350m
              memory: 1744Mi
            limits:
              memory: 6976Mi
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
