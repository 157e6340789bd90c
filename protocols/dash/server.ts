import type { SenderHost } from '../../core/host.ts';
import type { Endpoint } from '../../core/protocol.ts';
import { SenderPath } from '../../transport/tcp/path.ts';
import { TcpStack } from '../../transport/tcp/tcp-stack.ts';
import { TcpTally } from '../../transport/tcp/tcp-tally.ts';
import { type PlayerParams, transportOf } from './params.ts';
import { REQUEST_BYTES, type Request } from './request.ts';

/** Answers each of one player's requests, once the whole of it has come. */
export function serveSegments(host: SenderHost, params: PlayerParams): Endpoint {
  return new TcpStack(new SenderPath(host), transportOf(params).server, new TcpTally(host)).listen((connection) => {
    let request: Request;
    return {
      onMessage: (message) => (request = message as Request),
      onBytes: () => connection.bytesRead % REQUEST_BYTES === 0 && connection.write(request.bytes),
      onEnd: () => connection.close(),
    };
  });
}
