# Written by `layercast deploy`.
# Fetch the results with: kubectl exec deploy/layercast-results -- tar -cf - --exclude=lost+found layercast-results | tar -xf -
apiVersion: v1
kind: PersistentVolumeClaim
metadata:
  name: layercast-results
  labels:
    app.kubernetes.io/name: layercast
    app.kubernetes.io/component: results
spec:
  accessModes: [ReadWriteOnce]
  resources:
    requests:
      storage: 1Gi
---
apiVersion: apps/v1
kind: Deployment
metadata:
  name: layercast-results
  labels:
    app.kubernetes.io/name: layercast
    app.kubernetes.io/component: results
spec:
  replicas: 1
  strategy:
    type: Recreate
  selector:
    matchLabels:
      app.kubernetes.io/name: layercast
      app.kubernetes.io/component: results
  template:
    metadata:
      labels:
        app.kubernetes.io/name: layercast
        app.kubernetes.io/component: results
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
        - name: results
          image: layercast
          command: [sleep, infinity]
          resources:
            requests:
              cpu: 1m
              memory: 16Mi
            limits:
              memory: 64Mi
          volumeMounts:
            - name: results
              mountPath: /work/layercast-results
              readOnly: true
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities:
              drop: [ALL]
      terminationGracePeriodSeconds: 1
      volumes:
        - name: results
          persistentVolumeClaim:
            claimName: layercast-results
