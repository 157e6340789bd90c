# Written by `layercast deploy`.
# Workers and conductor reach NATS and DNS, and nothing else is allowed.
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
