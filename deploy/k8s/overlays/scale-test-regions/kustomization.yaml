# Written by `layercast deploy`.
# Start it with: kubectl apply -k .
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources: [../../base, workers.yaml]
patches:
  - path: patches.yaml
  - patch: |
      $patch: delete
      apiVersion: batch/v1
      kind: Job
      metadata:
        name: layercast-sender
  - patch: |
      $patch: delete
      apiVersion: batch/v1
      kind: Job
      metadata:
        name: layercast-receiver
  - patch: |
      $patch: delete
      apiVersion: batch/v1
      kind: Job
      metadata:
        name: layercast-router
  - patch: |
      $patch: delete
      apiVersion: batch/v1
      kind: Job
      metadata:
        name: layercast-linkshaper
configMapGenerator:
  - name: layercast-scenario
    behavior: replace
    files: [scenario/scenario.json]
generatorOptions:
  disableNameSuffixHash: true
  labels:
    app.kubernetes.io/name: layercast
images:
  - name: layercast
    newName: layercast
    newTag: "0.2.0"
