import type { INetworkPolicy, INetworkPolicyPort } from 'kubernetes-models/networking.k8s.io/v1';
import type { IService } from 'kubernetes-models/v1';
import { WORKER_ROLES } from '../scenario/placement/shards.ts';
import { NATS_PORT } from './image-layout.ts';
import { APP_LABEL, COMPONENT_KEY, labelsOf, metadataOf } from './k8s-pod.ts';

const server = { matchLabels: labelsOf('nats') };
const clients = {
  matchLabels: APP_LABEL,
  matchExpressions: [{ key: COMPONENT_KEY, operator: 'In', values: [...WORKER_ROLES, 'conductor'] }],
};
const natsPorts: INetworkPolicyPort[] = [{ protocol: 'TCP', port: NATS_PORT }];
const dnsPorts: INetworkPolicyPort[] = [
  { protocol: 'UDP', port: 53 },
  { protocol: 'TCP', port: 53 },
];

export const natsService: IService = {
  apiVersion: 'v1',
  kind: 'Service',
  metadata: metadataOf('nats'),
  spec: { selector: labelsOf('nats'), ports: [{ name: 'client', port: NATS_PORT }] },
};

function policy(name: string, spec: INetworkPolicy['spec']): INetworkPolicy {
  const metadata = { name: `layercast-${name}`, labels: APP_LABEL };
  return { apiVersion: 'networking.k8s.io/v1', kind: 'NetworkPolicy', metadata, spec };
}

export const networkPolicies: INetworkPolicy[] = [
  policy('deny-all', { podSelector: { matchLabels: APP_LABEL }, policyTypes: ['Ingress', 'Egress'] }),
  policy('nats', {
    podSelector: server,
    policyTypes: ['Ingress'],
    ingress: [{ from: [{ podSelector: clients }], ports: natsPorts }],
  }),
  policy('clients', {
    podSelector: clients,
    policyTypes: ['Egress'],
    // Clusters put their name servers in different places, some outside any pod.
    egress: [{ to: [{ podSelector: server }], ports: natsPorts }, { ports: dnsPorts }],
  }),
];
