import { RandomStream } from '../../core/random.ts';
import { spelled } from '../../scenario/input/apply-change.ts';
import { type Case, changeOf, type Sweep } from '../sweep/sweep.ts';
import { LEAST_SERVICE, type Trial, trialTitle } from './trial.ts';

/** A trial's network for one seed, with the measures as its expectations, and after them the service that some need. */
export function scenarioOf({ name, measures, draw }: Trial, seed: number, protocol: string): Record<string, unknown> {
  const { scenario, probes } = draw(new RandomStream(seed, 'trial', name));
  const expect = probes.map(({ expect: subject, per = 1 }, index) => {
    const { min, max, unit } = measures[index];
    const bound = (value: number): number | string => (unit === 'bps' ? `${value * per}bps` : value * per);
    return { ...subject, ...(min !== undefined && { min: bound(min) }), ...(max !== undefined && { max: bound(max) }) };
  });
  const service = {
    session: 'video',
    figure: 'throughput',
    relativeTo: 'pathCapacity',
    over: 'mean',
    min: LEAST_SERVICE,
  };
  if (measures.some(({ needsService }) => needsService)) expect.push(service);
  return { ...scenario, seed, sessions: scenario.sessions.map((session) => ({ protocol, ...session })), expect };
}

/** Every protocol on every seed's network. */
export function trialSweep(trial: Trial, protocols: readonly string[], seeds: readonly number[]): Sweep {
  const { sessions } = trial.draw(new RandomStream(0)).scenario;
  const compared = sessions.flatMap((session, index) => ('protocol' in session ? [] : String(index)));
  const network = (seed: number): Case => ({
    label: String(seed),
    changes: Object.entries(scenarioOf(trial, seed, protocols[0])).map(([key, value]) =>
      changeOf(key, spelled(value), {}),
    ),
  });
  const contestant = (name: string): Case => ({ label: name, changes: [changeOf('protocol', spelled(name), {})] });
  return {
    name: trial.name,
    title: trialTitle(trial),
    description: trial.setting,
    scenario: { data: { name: trial.name }, folder: '.', locate: (problem) => problem },
    compared,
    shownLinks: [],
    set: [],
    vary: [
      { name: 'network', cases: seeds.map(network), place: {}, isDrawn: true },
      { name: 'protocol', cases: protocols.map(contestant), place: {} },
    ],
    seeds: 1,
    series: false,
  };
}
