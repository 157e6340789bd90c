// The flags that a conductor and a worker share. Each also comes from a LAYERCAST_* variable.
import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import type { Command } from 'commander';
import { InputError, messageOf } from '../core/errors.ts';
import { toSeconds } from '../core/time.ts';
import { readTime } from '../core/units.ts';
import { parseServerUrls, type ServerAccess } from '../runtime/nats/bus/server-access.ts';
import { DEFAULT_TIMEOUTS, type Timeouts } from '../runtime/nats/timeouts.ts';
import type { RunFlags } from './run-feature.ts';

export const ACCESS_FLAGS = [
  'nats-token',
  'nats-token-file',
  'nats-creds',
  'nats-ca',
  'nats-cert',
  'nats-key',
  'nats-tls-first',
];
export const TIMEOUT_FLAGS = ['start-timeout', 'silence-timeout', 'outage-timeout'];
/** A heartbeat may take this long to come round. */
const LEAST_SILENCE_SECONDS = 2;
const LOG_LEVELS = ['debug', 'info', 'warn', 'error', 'silent'];

export function addBusFlags(command: Command): void {
  const { start, silence, outage } = DEFAULT_TIMEOUTS;
  command
    .option('--nats-url <url>', 'an existing NATS server, or several of a cluster with commas between')
    .option('--nats-token <token>', "the server's token; LAYERCAST_NATS_TOKEN keeps it off the command line")
    .option('--nats-token-file <file>', 'a file that holds the token')
    .option('--nats-creds <file>', 'a NATS credentials file')
    .option('--nats-ca <file>', "require TLS, and trust this authority's certificate")
    .option('--nats-cert <file>', 'a client certificate for TLS')
    .option('--nats-key <file>', "the client certificate's key")
    .option('--nats-tls-first', 'begin with the TLS handshake, without first waiting for a greeting')
    .option('--run <id>', "the run's name on the server, which its conductor and workers share")
    .option('--start-timeout <time>', `how long to wait for NATS and the others (default: ${start}s)`)
    .option('--silence-timeout <time>', `how long a worker may be silent before it is lost (default: ${silence}s)`)
    .option('--outage-timeout <time>', `how long NATS may be away (default: ${outage}s, or --start-timeout if longer)`)
    .option('--replaceable', 'for a platform that restarts lost processes: wait for them, and exit as it expects')
    .option('--log-level <level>', `${LOG_LEVELS.join(', ')}: how much to log over NATS`);
}

export function flagOf(flags: RunFlags, name: string): unknown {
  return flags[name.replace(/-(.)/g, (_, letter: string) => letter.toUpperCase())];
}

/** A flag's text, or else its variable's. An empty variable is unset, as Compose leaves them. */
export function setting(flags: RunFlags, name: string): string | undefined {
  const flag = flagOf(flags, name);
  if (typeof flag === 'string') return flag;
  return process.env[`LAYERCAST_${name.toUpperCase().replaceAll('-', '_')}`] || undefined;
}

/** A flag that takes no value, or else its variable. */
export function isOn(flags: RunFlags, name: string): boolean {
  if (flagOf(flags, name) === true) return true;
  const text = setting(flags, name) ?? '0';
  if (/^(1|true|yes|0|false|no)$/i.test(text)) return /^[1ty]/i.test(text);
  throw refuseFlag(name, `its variable holds "${text}"; write 1 or 0`);
}

export function refuseFlag(name: string, message: string): InputError {
  return new InputError([{ source: `--${name}`, message }]);
}

/** Undefined without --nats-url. */
export function readAccess(flags: RunFlags): ServerAccess | undefined {
  const url = setting(flags, 'nats-url');
  if (url === undefined) return undefined;
  const [tokenFile, creds, ca, cert, key] = [
    checkedFile(flags, 'nats-token-file', /\S/, 'a token'),
    checkedFile(flags, 'nats-creds', /BEGIN NATS USER JWT[^]*BEGIN USER NKEY SEED/, "a NATS user's JWT and seed"),
    checkedFile(flags, 'nats-ca', /BEGIN [A-Z ]*CERTIFICATE/, 'a certificate in PEM form'),
    checkedFile(flags, 'nats-cert', /BEGIN CERTIFICATE/, 'a certificate in PEM form'),
    checkedFile(flags, 'nats-key', /BEGIN [A-Z ]*PRIVATE KEY/, 'a private key in PEM form'),
  ];
  if ((cert === undefined) !== (key === undefined)) throw refuseFlag('nats-cert', 'it and --nats-key go together');
  const token = setting(flags, 'nats-token');
  if (token !== undefined && tokenFile !== undefined)
    throw refuseFlag('nats-token-file', 'give it or a token, not both');
  const urls = parseServerUrls(url);
  return {
    urls,
    token: tokenFile === undefined ? token : readFileSync(tokenFile, 'utf8').trim(),
    creds,
    ca,
    cert,
    key,
    tlsFirst: isOn(flags, 'nats-tls-first'),
  };
}

/** Those that are given. */
export function readTimeouts(flags: RunFlags): Partial<Timeouts> {
  const [start, silence, outage] = TIMEOUT_FLAGS.map((name) => readSeconds(flags, name));
  if (silence !== undefined && silence < LEAST_SILENCE_SECONDS) {
    throw refuseFlag('silence-timeout', `heartbeats can be a second apart; write ${LEAST_SILENCE_SECONDS}s or more`);
  }
  return { start, silence, outage };
}

function readSeconds(flags: RunFlags, name: string): number | undefined {
  const text = setting(flags, name);
  if (text === undefined) return undefined;
  const reading = readTime(text);
  if ('problem' in reading) throw refuseFlag(name, reading.problem);
  if (reading.value === 0) throw refuseFlag(name, 'it must be above zero; write a time such as 60s');
  return toSeconds(reading.value);
}

export function readLogLevel(flags: RunFlags): string | undefined {
  const level = setting(flags, 'log-level')?.toLowerCase();
  if (level === undefined || LOG_LEVELS.includes(level)) return level;
  throw refuseFlag('log-level', `there is no level "${level}"; use ${LOG_LEVELS.join(', ')}`);
}

function checkedFile(flags: RunFlags, name: string, content: RegExp, description: string): string | undefined {
  const file = setting(flags, name);
  if (file === undefined) return undefined;
  let text: string;
  try {
    text = readFileSync(file, 'utf8');
  } catch (error) {
    // The name is left out, since people put the secret itself here by mistake.
    throw refuseFlag(
      name,
      `cannot read that file (${messageOf(error).split(',')[0]}); give the path of ${description}`,
    );
  }
  if (!content.test(text)) throw refuseFlag(name, `${file} does not hold ${description}`);
  return resolve(file);
}
