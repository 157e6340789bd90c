import { CONTROL_GROUP, type ReceiverHost, type RunningMachine } from '../../core/host.ts';
import type { Packet } from '../../core/packet.ts';
import type { Endpoint, Figures } from '../../core/protocol.ts';
import { LONG_AGO, type Time } from '../../core/time.ts';
import { ExperimentLog } from './experiment-log.ts';
import { Message } from './messages.ts';
import type { RlmParams } from './params.ts';
import { OUTAGE, type Reception, receiverMachine } from './receiver-machine.ts';
import { SessionSize } from './session-size.ts';

/** Counts packets and messages for the machine. A large session's time goes in fetching, so data touches this alone. */
export class RlmReceiver implements Endpoint, Reception {
  heardAt: Time = LONG_AGO;
  received = 0;
  level = 0;
  flowing = false;
  lost = 0;
  resumedAt: Time = LONG_AGO;
  private readonly experiments: ExperimentLog;
  private readonly sessionSize: SessionSize;
  private readonly machine: RunningMachine<typeof receiverMachine>;

  constructor(
    private readonly host: ReceiverHost,
    params: RlmParams,
  ) {
    host.join(CONTROL_GROUP);
    const experiments = (this.experiments = new ExperimentLog(params.layers.length));
    const sessionSize = (this.sessionSize = new SessionSize(host, params.controlBandwidth));
    this.machine = host.startMachine(receiverMachine, { host, params, experiments, sessionSize, reception: this });
  }

  onData({ group }: Packet, lost: number): void {
    const { now } = this.host;
    if (now - this.heardAt >= OUTAGE) this.resumedAt = now;
    this.heardAt = now;
    this.received++;
    if (group === this.level) this.flowing = true;
    if (lost === 0) return;
    this.lost += lost;
    // H and D ignore loss, and an event costs as much as fifty packets.
    if (this.machine.snapshot.hasTag('watchesLoss'))
      this.machine.send({ type: 'loss', received: this.received, lost: this.lost });
  }

  onLateData(): void {
    this.received++;
  }

  onControl({ flags, tag, source }: Packet): void {
    if (flags === Message.presence) this.sessionSize.hear(source);
    else this.experiments.noteAnnouncement(this.host.now, tag, this.level);
  }

  figures(): Figures {
    return {
      estimatedSessionSize: this.sessionSize.estimate,
      detectionTime: this.machine.snapshot.context.detectionTime,
    };
  }
}
