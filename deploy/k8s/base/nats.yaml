# Written by `layercast deploy`.
# The bus, which ends with the run.
apiVersion: v1
kind: Service
metadata:
  name: layercast-nats
  labels:
    app.kubernetes.io/name: layercast
    app.kubernetes.io/component: nats
spec:
  selector:
    app.kubernetes.io/name: layercast
    app.kubernetes.io/component: nats
  ports:
    - name: client
      port: 4222
---
apiVersion: batch/v1
kind: Job
metadata:
  name: layercast-nats
  labels:
    app.kubernetes.io/name: layercast
    app.kubernetes.io/component: nats
spec:
  backoffLimit: 6
  template:
    metadata:
      labels:
        app.kubernetes.io/name: layercast
        app.kubernetes.io/component: nats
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
        - name: nats
          image: layercast
          command: [node, /opt/layercast/dist/container.js, nats, "600", "15"]
          env:
            - name: LAYERCAST_NATS_TOKEN
              valueFrom:
                secretKeyRef:
                  name: layercast-nats
                  key: token
            - name: LAYERCAST_REPLACEABLE
              value: "1"
          ports:
            - name: client
              containerPort: 4222
          resources:
            requests:
              cpu: 350m
              memory: 160Mi
            limits:
              memory: 1024Mi
          volumeMounts:
            - name: tmp
              mountPath: /tmp
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities:
              drop: [ALL]
      restartPolicy: OnFailure
      volumes:
        - name: tmp
          emptyDir: {}
