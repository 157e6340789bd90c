import type { IContainer, IPodSpec, IPodTemplateSpec } from 'kubernetes-models/v1';
import { IMAGE_USER } from './image-layout.ts';

export const APP_LABEL = { 'app.kubernetes.io/name': 'layercast' };
export const COMPONENT_KEY = 'app.kubernetes.io/component';
/** The kustomization's `images` puts the real name in its place. */
export const IMAGE_PLACEHOLDER = 'layercast';

export function labelsOf(component: string): Record<string, string> {
  return { ...APP_LABEL, [COMPONENT_KEY]: component };
}

export function metadataOf(component: string): { name: string; labels: Record<string, string> } {
  return { name: `layercast-${component}`, labels: labelsOf(component) };
}

/** A pod of one container that meets the "restricted" Pod Security Standard, with a read-only root. */
export function podTemplate(
  component: string,
  container: Omit<IContainer, 'name'>,
  pod: Omit<IPodSpec, 'containers'>,
  annotations?: Record<string, string>,
): IPodTemplateSpec {
  return {
    metadata: { labels: labelsOf(component), annotations },
    spec: {
      automountServiceAccountToken: false,
      // They would set LAYERCAST_NATS_* variables of their own.
      enableServiceLinks: false,
      securityContext: {
        runAsNonRoot: true,
        runAsUser: IMAGE_USER,
        runAsGroup: IMAGE_USER,
        fsGroup: IMAGE_USER,
        seccompProfile: { type: 'RuntimeDefault' },
      },
      containers: [
        {
          name: component,
          image: IMAGE_PLACEHOLDER,
          ...container,
          securityContext: {
            allowPrivilegeEscalation: false,
            readOnlyRootFilesystem: true,
            capabilities: { drop: ['ALL'] },
          },
        },
      ],
      ...pod,
    },
  };
}
