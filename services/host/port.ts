import type { AnyStateMachine, InputFrom } from 'xstate';
import { PROTOCOL_APPLICATION } from '../../core/application.ts';
import type { Clock, Timer } from '../../core/clock.ts';
import { type ExternalEndpoint, type ExternalPort, isExternal, type SocketCall } from '../../core/gateway.ts';
import { mix, mixBytes, mixWide } from '../../core/hash.ts';
import type { GatedHost, Host, RunningMachine, SendGate } from '../../core/host.ts';
import type { Application, FlowSpec, Network, NodeSpec, SessionSpec, Visit } from '../../core/network.ts';
import { Ecn, type Header, PacketKind, type TransportHeader, WirePacket } from '../../core/packet.ts';
import { LARGEST_PACKET } from '../../core/param.ts';
import type { Endpoint, Figures, Lapse, Watched } from '../../core/protocol.ts';
import { type Random, RandomStream } from '../../core/random.ts';
import type { EndpointRecord, VisitRecord } from '../../core/records.ts';
import { LONG_AGO, type Time } from '../../core/time.ts';
import { mixNumbers, mixValue, sealValue } from '../../core/value.ts';
import type { HostContext, NetworkLayer } from '../router/network-layer.ts';
import { MachineRunner } from './machine-runner.ts';
import { PlotRecorder } from './plot-recorder.ts';
import { StepRecorder } from './step-recorder.ts';

export const HIGHEST_GROUP = 1023;
const FLAG_BITS = 0xffff;

export function checkGroup(group: number): void {
  if ((group & HIGHEST_GROUP) !== group) {
    throw new RangeError(`a group is a whole number from 0 to ${HIGHEST_GROUP}, not ${group}`);
  }
}

/** One host's end of one flow. It starts and stops the endpoint that an application binds to it, and records it. */
export abstract class Port implements Host, GatedHost, ExternalPort {
  protected readonly clock: Clock;
  // A busy host has hundreds of ports, and each packet would otherwise fetch three more objects for these.
  private readonly ip: NetworkLayer;
  private readonly flowId: number;
  protected readonly root: number;
  protected readonly flowAddress: number;
  /** Set between the start and the stop. */
  protected active = false;
  protected endpoint: Watched<ExternalEndpoint> = {};
  /** What was sent to it alone before this was meant for an earlier visit. */
  protected heedsFrom: Time = LONG_AGO;
  /** How many visits have ended and been followed by another. */
  private returns = 0;
  readonly name: string;
  readonly address: number;
  readonly random: Random;
  protected readonly session: SessionSpec;
  protected readonly steps: StepRecorder;
  private readonly plots: PlotRecorder;
  private earlier: { readonly visits: VisitRecord[]; readonly lapses: Map<string, Lapse> } | undefined = undefined;
  private packetsMade = 0;
  private controlPackets = 0;
  private controlBytes = 0;
  protected application: Application = PROTOCOL_APPLICATION;

  constructor(
    protected readonly network: Network,
    protected readonly flow: FlowSpec,
    node: NodeSpec,
    protected readonly context: HostContext,
  ) {
    this.clock = context.clock;
    this.ip = context.ip;
    this.flowId = flow.id;
    this.root = flow.sender;
    this.flowAddress = flow.address;
    this.name = node.name;
    this.address = node.id;
    this.session = network.sessions[flow.session];
    // A host can be in several unicast flows of one session, which its peer tells apart.
    const peer = flow.multicast ? flow.sender : this.unicastPeer();
    this.random = new RandomStream(network.seed, 'host', node.name, this.session.name, network.nodes[peer].name);
    this.steps = new StepRecorder(network.recording.detailed.has(node.id), network.recording.briefLimit);
    this.plots = new PlotRecorder(network.recording.span, this.session.protocol);

    const visits = flow.visits?.get(flow.multicast || node.id !== flow.sender ? node.id : peer);
    if (visits !== undefined) {
      this.awaitVisit(visits, 0);
      return;
    }
    const start = flow.receivers.get(node.id) ?? flow.start + flow.senderLag;
    if (start >= flow.stop) return;
    this.clock.timer(() => this.start()).start(start);
    this.clock.timer(() => this.stop()).start(flow.stop);
  }

  get now(): Time {
    return this.clock.now;
  }

  get measuring(): boolean {
    return this.clock.now >= this.network.warmup;
  }

  timer(onExpiry: () => void): Timer {
    return this.clock.timer(this.duringThisVisit(onExpiry));
  }

  sendGate(onOpen: () => void): SendGate | undefined {
    return this.context.outlet.sendGate?.(this.duringThisVisit(onOpen));
  }

  sendToGroup(group: number, size: number, header?: Header): void {
    this.sendControl(this.flow.multicast ? this.flow.address : this.unicastPeer(), group, size, header);
  }

  startMachine<Machine extends AnyStateMachine>(
    machine: Machine,
    input: InputFrom<Machine>,
    label = '',
  ): RunningMachine<Machine> {
    const { context, flow, address } = this;
    return new MachineRunner(machine, input, this, {
      onStep: (step) => this.steps.add(this.now, label, step),
      onInspection: context.inspected
        ? (event) =>
            context.observe({ type: 'inspection', time: this.now, node: address, flow: flow.id, machine: label, event })
        : undefined,
    });
  }

  plot(plot: string, value: number, line = ''): void {
    this.plots.check(plot);
    if (this.steps.detailed) this.plots.add(this.now, plot, line, value);
  }

  /** Before the run starts. */
  bind(application: Application): void {
    this.application = application;
  }

  /** From a program outside the run. */
  call(call: SocketCall): void {
    if (this.active) this.endpoint.onCall?.(call);
  }

  output(payload: Uint8Array): void {
    this.context.observe({ type: 'output', time: this.now, node: this.address, flow: this.flow.id, payload });
  }

  recordInDetail(): void {
    this.steps.detailed = true;
  }

  protected abstract createEndpoint(): Endpoint;

  protected transmit(packet: WirePacket): void {
    this.ip.send(this.clock.now, packet);
  }

  protected start(): void {
    this.active = true;
    this.endpoint = this.createEndpoint();
  }

  protected stop(): void {
    this.endpoint.onStop?.();
    this.active = false;
  }

  protected unicastPeer(): number {
    return this.address === this.flow.sender ? this.flow.address : this.flow.sender;
  }

  protected sendControl(destination: number, group: number, size: number, header: Header | undefined): void {
    const packet = this.makePacket(PacketKind.control, destination, group, size, header);
    const weight = this.measuring ? 1 : 0;
    this.controlPackets += weight;
    this.controlBytes += weight * size;
    this.transmit(packet);
  }

  protected makePacket(
    kind: PacketKind,
    destination: number,
    group: number,
    size: number,
    header?: Header,
  ): WirePacket {
    checkGroup(group);
    if ((size & LARGEST_PACKET) !== size || size === 0) {
      throw new RangeError(`a packet's size is a whole number of bytes from 1 to ${LARGEST_PACKET}, not ${size}`);
    }
    const packet = new WirePacket(kind, this.flowId, this.address, destination, group, size, this.clock.now);
    packet.root = this.root;
    this.packetsMade = (this.packetsMade + 1) | 0;
    const origin = mix(mix(this.address, this.flowId), this.packetsMade);
    packet.identity = mix(origin, (size << 12) | (group << 2) | kind);
    if (header !== undefined) writeHeader(packet, header, this.session);
    return packet;
  }

  protected endpointRecord(): EndpointRecord {
    const { endpoint, earlier } = this;
    return {
      flow: this.flow.id,
      controlPackets: this.controlPackets,
      controlBytes: this.controlBytes,
      ...this.visitRecord(),
      ...(earlier && { earlierVisits: [...earlier.visits] }),
      detailed: this.steps.detailed,
      steps: this.steps.copy(),
      stepsOmitted: this.steps.omitted,
      plots: this.plots.copy(),
      ...(endpoint.lapses && { lapses: [...(earlier?.lapses.values() ?? []), ...endpoint.lapses] }),
    };
  }

  private duringThisVisit(action: () => void): () => void {
    const { returns } = this;
    return () => {
      if (this.active && returns === this.returns) action();
    };
  }

  private visitRecord(): VisitRecord {
    const { endpoint } = this;
    return { figures: sealValue(endpoint.figures?.() ?? {}) as Figures, notes: sealValue(endpoint.notes?.()) };
  }

  private awaitVisit(visits: readonly Visit[], index: number): void {
    if (index === visits.length) return;
    const { clock } = this;
    const [start, stop] = visits[index];
    const leave = clock.timer(() => {
      this.stop();
      this.awaitVisit(visits, index + 1);
    });
    const arrive = clock.timer(() => {
      if (index > 0) this.forgetEndpoint();
      this.start();
      leave.start(stop - start);
    });
    arrive.start(start - clock.now);
  }

  /** Keeps what the last visit found. Its timers, and so its machines, never fire again. */
  private forgetEndpoint(): void {
    this.earlier ??= { visits: [], lapses: new Map() };
    const { earlier } = this;
    earlier.visits.push(this.visitRecord());
    for (const lapse of this.endpoint.lapses ?? []) earlier.lapses.set(lapse.message, lapse);
    this.returns++;
    this.heedsFrom = this.now;
  }
}

function writeHeader(packet: WirePacket, header: TransportHeader, session: SessionSpec): void {
  const { ecnCapable, ecn, flowKey = 0, tag = 0, stamp = 0, flags = 0, options, body, payload } = header;
  if (typeof tag !== 'number' || typeof stamp !== 'number') throw new TypeError("a packet's tag and stamp are numbers");
  if (ecn !== undefined && (ecn & Ecn.congested) !== ecn) {
    throw new RangeError(`a packet's ecn is one of the values of Ecn, not ${ecn}`);
  }
  packet.ecn = ecn ?? (ecnCapable ? Ecn.capable : Ecn.notCapable);
  packet.tag = tag;
  packet.stamp = stamp;
  packet.flags = flags & FLAG_BITS;
  let identity = mix(mixWide(mix(packet.identity, stamp | 0), tag), packet.flags);
  if (flowKey !== 0) {
    if (!Number.isInteger(flowKey)) throw new TypeError("a packet's flowKey is a whole number");
    packet.flowKey = flowKey | 0;
    identity = mix(identity, packet.flowKey);
  }
  if (Array.isArray(options)) identity = mixNumbers(identity, (packet.options = options));
  if (body !== undefined) {
    packet.body = sealValue(body);
    identity = mixValue(identity, packet.body);
  }
  if (payload !== undefined) {
    if (!(payload instanceof Uint8Array)) throw new TypeError("a packet's payload is a Uint8Array");
    packet.payload = payload;
    // Hashing would take longer than all the rest, for a digest that never repeats.
    if (!isExternal(session.protocol)) identity = mixBytes(identity, payload);
  }
  packet.identity = identity;
}
