import { InputError } from '../../core/errors.ts';
import type { SessionSpec } from '../../core/network.ts';
import { SECOND } from '../../core/time.ts';
import { formatRate, formatTime } from '../../core/units.ts';
import { MOST_TEMPORAL_LAYERS, type VideoMode, type VideoSpec } from '../../core/video.ts';
import type { Findings, Path } from '../input/findings.ts';
import type { NamedFiles } from '../input/named-files.ts';
import type { SessionDeclaration } from '../schema.ts';
import type { VideoSettings } from '../video-schema.ts';
import type { NodeTable } from './node-table.ts';

const DEFAULTS = { width: 320, length: 30 * SECOND, playoutDelay: 2 * SECOND };
const PLAN_DEFAULTS = { lowestRate: 100_000, headerBytes: 40, manual: false, holdBack: 0 };
const LEAST_PAYLOAD = 32;
const CLIP_BYTES = 1_000_000_000;
/** Each costs a decoding of the whole run. */
const WATCHED = { byDefault: 4, most: 200 };

/** Checks a session's `video`, and writes its defaults into `declared` for the resolved scenario. */
export function planVideo(
  declared: SessionDeclaration,
  { id, protocol, params }: SessionSpec,
  nodes: NodeTable,
  files: NamedFiles,
  findings: Findings,
): VideoSpec | undefined {
  if (!declared.video) return undefined;
  const path = ['sessions', id, 'video'];
  if (protocol.video === undefined) {
    findings.error(path, `${protocol.name} does not carry video; remove this, or use a protocol that does`, true);
    return undefined;
  }
  const plan = { ...PLAN_DEFAULTS, ...protocol.video(params) };
  const given = declared.video === true ? {} : declared.video;
  const settings = { ...DEFAULTS, playoutDelay: DEFAULTS.playoutDelay + plan.holdBack, ...given };
  const modes = modesFor(plan);
  const mode = (settings.mode ??= modes[0]);
  const baseRate = settings.baseRate ?? plan.rates?.[0] ?? plan.lowestRate;
  declared.video = settings;

  if (!modes.includes(mode)) {
    findings.error([...path, 'mode'], `this ${protocol.name} session cannot carry ${mode}; use ${modes.join(' or ')}`);
  }
  if (mode !== 'stored' && settings.baseRate !== undefined) {
    findings.error([...path, 'baseRate'], 'has no effect without mode: stored; add that, or remove this');
  }
  if (baseRate > (plan.rates?.[0] ?? Infinity)) {
    findings.error([...path, 'baseRate'], `must fit in the first layer, which has ${formatRate(plan.rates?.[0] ?? 0)}`);
  }
  if (settings.playoutDelay <= plan.holdBack) {
    const reason = `${protocol.name} holds packets back for up to ${formatTime(plan.holdBack)}`;
    findings.error([...path, 'playoutDelay'], `${reason}; make it longer than that`);
  }
  if (plan.packetSize < plan.headerBytes + LEAST_PAYLOAD) {
    findings.error(path, `needs room in the packets; raise packetSize to ${plan.headerBytes + LEAST_PAYLOAD} or more`);
  }
  if (mode === 'temporal' && (plan.rates?.length ?? 0) > MOST_TEMPORAL_LAYERS) {
    const limit = `VP8 has ${MOST_TEMPORAL_LAYERS} temporal layers, so higher ones carry only padding`;
    findings.warn(path, `${limit}; mode: stored uses them all`);
  }
  if (settings.clip !== undefined) settings.clip = bundleClip(settings.clip, files, [...path, 'clip'], findings);
  const watched = chooseWatched(declared, settings, nodes, [...path, 'receivers'], findings);
  const { clip, width, frameRate, length, playoutDelay } = settings;
  return { plan, mode, clip, width, frameRate, length, playoutDelay, baseRate, watched, encoded: undefined };
}

/** The first is the default. */
function modesFor({ groups, rates }: VideoSpec['plan']): VideoMode[] {
  if (groups === 'streams') return ['switched', 'stored'];
  if (rates === undefined) return ['stored'];
  return rates.length === 1 ? ['temporal', 'switched', 'stored'] : ['temporal', 'stored'];
}

function bundleClip(clip: string, files: NamedFiles, path: Path, findings: Findings): string {
  try {
    return files.read(clip, CLIP_BYTES).key;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    findings.error(path, `${error.message} (a clip is a local file, and its path starts from the scenario's folder)`);
    return clip;
  }
}

/** By default, the first host of each name that the session lists. */
function chooseWatched(
  { receivers }: SessionDeclaration,
  settings: VideoSettings,
  nodes: NodeTable,
  path: Path,
  findings: Findings,
): Set<number> {
  const audience = [receivers].flat().map((name) => nodes.find(name));
  settings.receivers ??= audience
    .slice(0, WATCHED.byDefault)
    .flatMap((ids) => (ids.length === 0 ? [] : nodes.nodes[ids[0]].name));
  const members = new Set(audience.flat());
  const watched = [settings.receivers].flat().flatMap((name, index) => {
    const ids = nodes.lookUp(String(name), [...path, index]);
    if (!ids.every((id) => members.has(id))) {
      findings.error([...path, index], `"${name}" does not receive this session; name one of its receivers`);
    }
    return ids;
  });
  if (watched.length > WATCHED.most) {
    findings.error(path, `names more than the limit of ${WATCHED.most} hosts; name fewer`);
  }
  return new Set(watched);
}
