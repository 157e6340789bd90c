apiVersion: kubelet.config.k8s.io/v1beta1
kind: KubeletConfiguration
authentication: { x509: { clientCAFile: certificate.pem } }
clusterDNS: [10.0.0.1]
clusterDomain: cluster.local
resolvConf: ''
volumePluginDir: /var/lib/volume-plugins
# Without this, the kubelet stops when it cannot set vm.overcommit_memory and the like.
featureGates: { KubeletInUserNamespace: true }
oomScoreAdj: 0
# The machine's swap and the fill of its disk are not this node's business.
failSwapOn: false
evictionHard: { memory.available: 100Mi }
imageGCHighThresholdPercent: 100
