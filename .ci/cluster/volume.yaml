# In place of a storage class: one volume, for one claim.
apiVersion: v1
kind: PersistentVolume
metadata: { name: results }
spec:
  capacity: { storage: 10Gi }
  accessModes: [ReadWriteOnce]
  local: { path: /run/cluster/results }
  nodeAffinity:
    required:
      nodeSelectorTerms: [{ matchExpressions: [{ key: kubernetes.io/hostname, operator: In, values: [node] }] }]
