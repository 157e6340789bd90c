import type { IResourceRequirements } from 'kubernetes-models/v1';
import type { Role } from '../../scenario/placement.ts';
import type { Deployment } from './deployment.ts';

export function resourcesFor(_component: Role | 'nats' | 'conductor', _deployment: Deployment): IResourceRequirements {
  return { requests: { cpu: '250m', memory: '256Mi' }, limits: { memory: '1024Mi' } };
}
