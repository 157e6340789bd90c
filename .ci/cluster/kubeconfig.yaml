apiVersion: v1
kind: Config
clusters: [{ name: test, cluster: { server: 'https://10.0.0.1:6443', certificate-authority: certificate.pem } }]
users: [{ name: test, user: { client-certificate: certificate.pem, client-key: key.pem } }]
contexts: [{ name: test, context: { cluster: test, user: test } }]
current-context: test
