# Written by `layercast deploy`.
# Hands out the scenario and writes the results.
apiVersion: batch/v1
kind: Job
metadata:
  name: layercast-conductor
  labels:
    app.kubernetes.io/name: layercast
    app.kubernetes.io/component: conductor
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
        layercast/inputs: 8504e9e4d2e7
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
        - name: conductor
          image: layercast
          args:
            - run
            - /work/scenario/scenario.json
            - --no-spawn
            - --shards
            - sender=1,receiver=1,router=1,linkshaper=1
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
              memory: 112Mi
            limits:
              memory: 1024Mi
          volumeMounts:
            - name: scenario
              mountPath: /work/scenario
              readOnly: true
            - name: results
              mountPath: /work/layercast-results
            - name: tmp
              mountPath: /tmp
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities:
              drop: [ALL]
      restartPolicy: Never
      terminationGracePeriodSeconds: 60
      affinity:
        podAffinity:
          requiredDuringSchedulingIgnoredDuringExecution:
            - labelSelector:
                matchLabels:
                  app.kubernetes.io/name: layercast
                  app.kubernetes.io/component: results
              topologyKey: kubernetes.io/hostname
      volumes:
        - name: scenario
          configMap:
            name: layercast-scenario
            items:
              - key: scenario.json
                path: scenario.json
        - name: results
          persistentVolumeClaim:
            claimName: layercast-results
        - name: tmp
          emptyDir: {}
