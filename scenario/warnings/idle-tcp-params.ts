import type { SessionSpec } from '../../core/network.ts';
import type { TcpParams } from '../../protocols/tcp/params.ts';
import { tcp } from '../../protocols/tcp/tcp.ts';
import { VARIANT_DEFAULTS } from '../../transport/tcp/settings.ts';
import type { Findings } from '../input/findings.ts';

/** Warns of a `tcp` session's parameters that others of them leave without effect. */
export function reviewTcpParams({ id, protocol, params }: SessionSpec, findings: Findings): void {
  if (protocol !== tcp) return;
  const { variant, ecn, size, sizeShape, gap, initialWindow, maxWindow = Infinity } = params as TcpParams;
  const warn = (key: keyof TcpParams, message: string): void => findings.warn(['sessions', id, 'params', key], message);
  if (size === undefined) {
    const reason = 'has no effect, since a transfer without a size never ends';
    if (gap !== undefined) warn('gap', `${reason}; add size, such as 100000, or remove this`);
    if (sizeShape !== undefined) warn('sizeShape', `${reason}; add size as the mean, or remove this`);
  }
  // A resolved scenario spells out the default, which is nobody's mistake.
  if (initialWindow > maxWindow && initialWindow !== VARIANT_DEFAULTS[variant].initialWindow) {
    warn('initialWindow', `has no effect above the maxWindow of ${maxWindow}; lower this, or raise that`);
  }
  if (variant === 'bbr' && ecn) {
    warn('ecn', 'bbr ignores marks, so this only spares it the drops that other flows get; remove this');
  }
  if (variant === 'dctcp' && !ecn) {
    warn('ecn', 'without marks dctcp is only newreno; set this to true, or choose another variant');
  }
}
