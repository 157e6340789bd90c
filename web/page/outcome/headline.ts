import { lossText, type Outcome, outcomeOf } from '../../../results/outcome.ts';
import { formatNumber, formatValue } from '../format.ts';
import { flowsSharing } from '../model/path-capacity.ts';
import type { Receiver, Run } from '../model/run.ts';
import { levelsFromBest } from './outcome-row.ts';
import { aboutStandstills } from './standstills.ts';

const roundShare = new Intl.NumberFormat('en', {
  style: 'percent',
  maximumFractionDigits: 0,
  maximumSignificantDigits: 2,
  roundingPriority: 'morePrecision',
} as Intl.NumberFormatOptions);

function aboutLevels(run: Run, layered: readonly Receiver[], isFinal: boolean): string {
  if (layered.length === 1) {
    const [receiver] = layered;
    const { bestLevel } = receiver.summary;
    const path = flowsSharing(run, receiver) > 1 ? 'without the other flows its path' : 'its path';
    const fits = `; ${path} could carry ${bestLevel === 0 ? 'no level' : `level ${bestLevel}`}`;
    const verdict = levelsFromBest(receiver) === 0 ? ', the best for its path' : fits;
    return `${run.describe(receiver)} ${isFinal ? 'ended' : 'is'} at level ${receiver.endLevel}${verdict}.`;
  }
  const [atBest, near] = [0, 1].map((levels) => layered.filter((one) => levelsFromBest(one) === levels).length);
  const count = atBest === layered.length ? 'All' : `${formatNumber(atBest)} of`;
  const kind = layered.length < run.audience.length ? 'receivers with levels' : 'receivers';
  const verb = isFinal ? 'ended' : atBest === 1 ? 'is' : 'are';
  const rest = near === 0 ? '' : `, and ${formatNumber(near)} more within one level`;
  return `${count} ${formatNumber(layered.length)} ${kind} ${verb} at the best level for their path${rest}.`;
}

function aboutLoss({ members, loss, highestLoss }: Outcome): string {
  if (loss.value === null || highestLoss.value === null) return '.';
  if (members.length === 1) return `, with ${lossText(loss.value)} loss.`;
  const among = loss.counted < members.length ? ` of the ${formatNumber(loss.counted)} that were sent any` : '';
  if (highestLoss.value === 0) return `. None${among} lost a packet.`;
  return `. The median loss${among} is ${lossText(loss.value)}, and the highest ${lossText(highestLoss.value)}.`;
}

function aboutRates(run: Run, subject: string, isFinal: boolean, receivers = run.audience): string {
  const outcome = outcomeOf(receivers);
  const { members, middle, throughput } = outcome;
  if (throughput.value === null) return `Nothing ${isFinal ? 'was measured' : 'has been measured yet'}.`;
  const all = formatNumber(members.length);
  const among = throughput.counted < members.length ? `the ${formatNumber(throughput.counted)} measured` : `all ${all}`;
  const who = members.length === 1 ? subject : `The median of ${among} receivers`;
  const got = isFinal ? 'got' : 'has had';
  const { pathCapacity } = middle.summary;
  const flows = flowsSharing(run, middle);
  const shared = flows > 1 ? `, which ${formatNumber(flows)} flows share` : '';
  const share =
    pathCapacity === 0
      ? 'on a path that was down'
      : `${roundShare.format(throughput.value / pathCapacity)} of its path’s ${formatValue(pathCapacity, 'bps')}${shared}`;
  const starved = members.filter(({ summary }) => summary.throughput === 0).length;
  const rest = starved > 0 && members.length > 1 ? ` ${formatNumber(starved)} of ${all} got nothing.` : '';
  return `${who} ${got} ${formatValue(throughput.value, 'bps')}, ${share}${aboutLoss(outcome)}${rest}`;
}

/** The levels, where there are any, and then the rates of all receivers. */
function aboutService(run: Run): [string, string] {
  const { audience: receivers } = run;
  if (receivers.length === 0) return ['No program has sent a packet to another host.', ''];
  const { complete } = run.data.summary;
  // A median would mix programs' data with its acknowledgements.
  const busiest = run.busiestOfPrograms;
  if (busiest) {
    const subject = `The programs’ busiest flow, from ${busiest.summary.sender} to ${busiest.name},`;
    return [
      aboutRates(run, subject, complete, [busiest]),
      'Rates count IP packets, from the first to the last between two hosts.',
    ];
  }
  const layered = receivers.filter(
    ({ endLevel, summary }) => endLevel !== undefined && summary.bestLevel !== undefined,
  );
  if (layered.length === 0) return [aboutRates(run, run.describe(receivers[0]), complete), ''];
  return [aboutLevels(run, layered, complete), aboutRates(run, 'It', complete)];
}

/** The run's answer, and then its details. Stalls and freezes come first, since a viewer minds them most. */
export function headline(run: Run): [string, string] {
  const [standstills, service] = [aboutStandstills(run), aboutService(run)];
  return standstills === '' ? service : [standstills, service.join(' ').trim()];
}
