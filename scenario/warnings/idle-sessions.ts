import { cellCapacities } from '../../core/cell-capacity.ts';
import { linksOf } from '../../core/flow-routes.ts';
import type { FlowSpec, LinkSpec, Network, SessionSpec } from '../../core/network.ts';
import { marksPackets } from '../../core/queue-spec.ts';
import { formatTime, withCommas } from '../../core/units.ts';
import type { Findings } from '../input/findings.ts';
import type { Declaration } from '../schema.ts';
import { reviewLeastRate, reviewRealtimeParams } from './idle-realtime-params.ts';
import { reviewTcpParams } from './idle-tcp-params.ts';
import { isSteeredByMarks, knownParam } from './traffic.ts';

/** Warns of sessions' and the recording's settings that can have no effect. */
export function reviewSessions(declaration: Declaration, network: Network, findings: Findings): void {
  const flowsOf = network.sessions.map((): FlowSpec[] => []);
  for (const flow of network.flows) flowsOf[flow.session].push(flow);
  for (const session of network.sessions) {
    reviewTimes(declaration, session, flowsOf[session.id], findings);
    reviewTcpParams(session, findings);
    reviewRealtimeParams(session, findings);
    reviewLeastRate(network, session, flowsOf[session.id], findings);
    reviewMarking(network, session, flowsOf[session.id], findings);
  }

  const { interval = 0, detail = [] } = declaration.record ?? {};
  if (interval > network.duration) {
    findings.warn(['record', 'interval'], 'is longer than the run, so each series has one point; make it shorter');
  }
  const idle = [...network.recording.detailed].map((id) => network.nodes[id]).filter(({ flows }) => flows.length === 0);
  for (const [index, listed] of [detail].flat().entries()) {
    const isIdle = idle.some(({ name, group }) => name === listed || group === listed);
    if (isIdle && !network.nodes.some(({ group, flows }) => group === listed && flows.length > 0)) {
      findings.warn(
        ['record', 'detail', index],
        'is in no session, so there is nothing to record; name a sender or a receiver',
      );
    }
  }
}

function reviewTimes(
  declaration: Declaration,
  session: SessionSpec,
  flows: readonly FlowSpec[],
  findings: Findings,
): void {
  const { duration, warmup } = declaration;
  const { start, stop = duration, spread } = declaration.sessions[session.id];
  const path = ['sessions', session.id];
  if (start >= duration) {
    return findings.warn(
      [...path, 'start'],
      'the run ends before this session starts; make it earlier, or the run longer',
    );
  }
  if (stop > duration) {
    findings.warn([...path, 'stop'], 'has no effect, since the run ends first; make it earlier, or the run longer');
  }
  if (stop <= warmup) {
    const reason = `the session stops within the warm-up of ${formatTime(warmup)}, so the summary counts none of it`;
    findings.warn([...path, 'stop'], `${reason}; make it later, or warmup shorter`);
  }
  const end = Math.min(stop, duration);
  const longer = `is longer than the session's ${formatTime(end - start)}`;
  if (spread > end - start) {
    const starts = flows.flatMap(({ receivers }) => [...receivers.values()]);
    const late = starts.filter((time) => time >= end).length;
    const effect =
      late > 0
        ? `${withCommas(late)} of ${withCommas(starts.length)} receivers never start`
        : 'with another seed a receiver may never start';
    findings.warn([...path, 'spread'], `${longer}, so ${effect}; make it shorter`, 'spread');
  }
  if (Number(knownParam(session, 'startWithin')) > end - start) {
    findings.warn(
      [...path, 'params', 'startWithin'],
      `${longer}, so a flow may never open; make it shorter`,
      'startWithin',
    );
  }
}

function reviewMarking(network: Network, session: SessionSpec, flows: readonly FlowSpec[], findings: Findings): void {
  const needsMarks = isSteeredByMarks(session);
  if (!needsMarks && knownParam(session, 'ecn') !== true) return;
  const paths = flows.map((flow) => linksOf(network, flow).map((link) => network.links[link]));
  const unmarked = paths.filter((links) => !links.some(marks)).length;
  const place = ['sessions', session.id];
  const fix = 'give its slowest link queue: { type: red, ecn: true }';
  if (knownParam(session, 'variant') === 'dctcp') {
    const message = 'no queue on the path marks, so dctcp is only newreno; give its slowest link queue: dualpi2';
    if (unmarked === flows.length) findings.warn([...place, 'params', 'variant'], message);
    return;
  }
  if (!needsMarks) {
    const message = `has no effect, since no queue on the path marks; ${fix}, or remove this`;
    if (unmarked === flows.length) findings.warn([...place, 'params', 'ecn'], message);
    return;
  }
  const maxRate = Number(knownParam(session, 'maxRate'));
  const sharers = new Int32Array(network.links.length);
  for (const flow of network.flows) for (const link of linksOf(network, flow)) sharers[link]++;
  const floods = (path: readonly LinkSpec[], index: number): boolean =>
    isNarrowestUnmarked(network, flows[index], path, maxRate, sharers);
  if (unmarked === 0 && !paths.some(floods)) return;
  const where = unmarked === flows.length ? 'its path' : `${withCommas(unmarked)} of its paths`;
  const lack = unmarked > 0 ? `no queue on ${where} makes any` : 'the slowest link of its path makes none';
  const reason = `${session.protocol.name} slows down only for ECN marks, and ${lack}`;
  findings.warn([...place, 'protocol'], `${reason}, so it will flood that link; ${fix}, or use wmfc-loss`, 'unmarked');
}

function marks({ phases }: LinkSpec): boolean {
  return phases.some(({ queue }) => marksPackets(queue));
}

/** Whether a link without marks fills up before any with them can, even if all of its flows were as fast. */
function isNarrowestUnmarked(
  network: Network,
  flow: FlowSpec,
  path: readonly LinkSpec[],
  maxRate: number,
  sharers: Int32Array,
): boolean {
  const slowest = ({ phases, cell = -1 }: LinkSpec): number =>
    (
      cellCapacities(network, flow)
        .get(cell)
        ?.filter(({ up }) => up) ?? phases
    ).reduce((least, { bandwidth }) => Math.min(least, bandwidth), Infinity);
  const share = (link: LinkSpec): number => slowest(link) / sharers[link.id];
  const markedAt = path.filter(marks).reduce((least, link) => Math.min(least, share(link)), maxRate);
  return path.some((link) => !marks(link) && slowest(link) < markedAt);
}
