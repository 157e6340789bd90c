import { type Descriptor, describeFigures, under } from '../core/descriptor.ts';
import type { AnyProtocol } from '../core/protocol.ts';
import { SUMMARY_FIGURES } from '../core/summary-figures.ts';
import type { ProtocolDescriptors, ReceiverSummary, Summary } from './summary.ts';

/** As the summary stores them, so that its readers need no plug-in. */
export function describeProtocol({ figureKinds }: AnyProtocol): ProtocolDescriptors {
  return { receiver: describeFigures(figureKinds?.receiver), session: describeFigures(figureKinds?.session) };
}

/** A receiver's row with the figures of its flow's sender, which tables show beside its own. */
export interface FullRow extends ReceiverSummary {
  readonly flow?: { readonly figures: object };
}

/** The first of each name. */
export function distinct(descriptors: readonly Descriptor[]): Descriptor[] {
  const names = new Set<string>();
  return descriptors.filter(({ name }) => !names.has(name) && names.add(name));
}

/** Of a `FullRow`. */
export function rowDescriptors(summaries: readonly Pick<Summary, 'descriptors'>[]): Descriptor[] {
  const protocols = summaries.flatMap(({ descriptors = {} }) => Object.values(descriptors));
  return distinct([
    ...SUMMARY_FIGURES.receivers,
    ...protocols.flatMap(({ receiver }) => under('figures', receiver)),
    ...protocols.flatMap(({ session }) => under('flow.figures', session)),
  ]);
}

/** In the order of the summary's receivers. A row is copied only if tables show a figure of its sender. */
export function fullRows({ sessions, receivers, descriptors }: Summary): FullRow[] {
  const flows = new Map<string, { readonly figures: object }>();
  for (const { name, protocol, figures, flows: several } of sessions) {
    if (!descriptors?.[protocol]?.session.some(({ shown }) => shown)) continue;
    if (several === undefined) flows.set(name, { figures });
    for (const flow of several ?? []) flows.set([name, flow.sender, flow.receiver].join('\n'), flow);
  }
  if (flows.size === 0) return [...receivers];
  return receivers.map((row) => {
    const { session, sender, host } = row;
    const flow =
      flows.get(session) ?? flows.get(`${session}\n${sender}\n${host}`) ?? flows.get(`${session}\n${sender}\n`);
    return flow ? { ...row, flow } : row;
  });
}
