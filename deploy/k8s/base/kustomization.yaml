# Written by `layercast deploy`.
# Start it with: kubectl apply -k .
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources: [nats.yaml, workers.yaml, conductor.yaml, results.yaml, network-policy.yaml]
configMapGenerator:
  - name: layercast-scenario
    files: [scenario/scenario.json]
generatorOptions:
  disableNameSuffixHash: true
  labels:
    app.kubernetes.io/name: layercast
images:
  - name: layercast
    newName: layercast
    newTag: "0.2.0"
