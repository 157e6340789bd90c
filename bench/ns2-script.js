// Writes a network as an OTcl script for ns-2.35. It knows cbr, tcp and rlm on links that never change.

const SECOND = 1e9;
const TCP_HEADER_BYTES = 40;
const TCP_AGENTS = { tahoe: 'Agent/TCP', reno: 'Agent/TCP/Reno', newreno: 'Agent/TCP/Newreno' };

/** What ns-2's RLM expects of the scripts that it was published with. */
const RLM_SUPPORT = `
Simulator instproc create-agent {node type class} { $self attach-agent $node [set agent [new $type]]; return $agent }
proc trunc_exponential {mean} { expr {-$mean * log(1 - [$::dice uniform 0 1] * (1 - exp(-4)))} }`;

/**
 * Prints each change of level, and a receiver's counts every 0.1 s. It also mends two faults that would end a
 * receiver's run early: leaving the base layer, and having no join timer after a drop from the top level.
 */
const RLM_WATCH = `
Class MMG/watched -superclass MMG/ns
MMG/watched instproc watch {label} {
  $self set label_ $label
  $self show
  foreach layer [$self set layers_] { lappend monitors [$layer mon] }
  set ::lost($label) 0
  count $label $monitors
}
proc count {label monitors} {
  set packets 0
  foreach monitor $monitors { incr packets [$monitor set npkts_] }
  puts "counts $label $packets $::lost($label)"
  $::ns at [expr {[$::ns now] + 0.1}] [list count $label $monitors]
}
MMG/watched instproc log-loss {} { set ::lost([$self set label_]) [$self mmg_loss]; $self next }
MMG/watched instproc show {} {
  $self instvar label_ subscription_
  if {[info exists label_]} { puts "change $label_ [$self now] $subscription_" }
}
MMG/watched instproc add-layer {} { $self next; $self show }
MMG/watched instproc drop-layer {} {
  $self instvar subscription_ timers_
  if {$subscription_ == 1} return
  $self next
  $self show
  if {![info exists timers_(TJ)]} { $self set_TJ_timer }
}`;

const configure = (object, values) => Object.entries(values).map(([key, value]) => `${object} set ${key} ${value}`);

class Script {
  lines = [];
  atWarmup = [];
  atEnd = [];
  objects = 0;

  constructor(network, measure) {
    this.network = network;
    this.measure = measure;
  }

  make(expression) {
    const name = `o${this.objects++}`;
    this.lines.push(`set ${name} [${expression}]`);
    return `$${name}`;
  }

  agent(type, node, values = {}) {
    const agent = this.make(`new ${type}`);
    this.lines.push(...configure(agent, values), `$ns attach-agent $node${node} ${agent}`);
    return agent;
  }

  link({ id, from, to, phases }) {
    const { bandwidth, delay, jitter, trace, queue, loss } = phases[0];
    if (phases.length > 1 || jitter || trace || loss?.goodToBad || loss?.retries) {
      throw new Error('events, jitter, traces, retries and Gilbert loss are not translated for ns-2');
    }
    const { limit } = queue;
    const red = queue.type === 'red' && queue;
    if ((!red && queue.type !== 'droptail') || queue.limitBytes < Infinity || phases[0].leaveLatency > 0) {
      throw new Error('only drop-tail and RED that count packets are translated for ns-2, and no leave latency');
    }
    if (red) {
      const counting = { bytes_: false, queue_in_bytes_: false, mean_pktsize_: 1000, use_mark_p_: false, mark_p_: 1 };
      const thresholds = { thresh_: red.minThreshold, maxthresh_: red.maxThreshold, linterm_: 1 / red.maxProbability };
      const modes = { q_weight_: red.weight, setbit_: red.ecn, gentle_: red.gentle, wait_: red.spacing === 'wait' };
      this.lines.push(...configure('Queue/RED', { ...counting, ...thresholds, ...modes }));
    }
    const ends = `$node${from} $node${to}`;
    this.lines.push(`$ns simplex-link ${ends} ${bandwidth} ${delay / SECOND} ${red ? 'RED' : 'DropTail'}`);
    // ns-2's drop-tail queue refuses the packet that would reach its limit.
    this.lines.push(`$ns queue-limit ${ends} ${red ? limit : limit + 1}`);
    if (loss) {
      const model = this.make('new ErrorModel');
      this.lines.push(
        `${model} unit pkt`,
        `${model} set rate_ ${loss.lossInGood}`,
        `${model} drop-target [new Agent/Null]`,
      );
      this.lines.push(`${model} ranvar [new RandomVariable/Uniform]`, `$ns link-lossmodel ${model} ${ends}`);
    } else if (this.measure) {
      // Beside a loss model the monitor would miscount.
      const monitor = this.make(`$ns monitor-queue ${ends} 0`);
      this.atWarmup.push(`${monitor} reset`);
      const waiting = `[[${monitor} get-pkts-integrator] set sum_]`;
      this.atEnd.push(`puts "link ${id} [${monitor} set parrivals_] [${monitor} set pdrops_] ${waiting}"`);
    }
  }

  sink(type, flow, node) {
    const sink = this.agent(type, node);
    this.atWarmup.push(`${sink} set bytes_ 0`);
    this.atEnd.push(`puts "bytes ${flow.id} ${node} [${sink} set bytes_]"`);
    return sink;
  }

  stream(flow, rate, packetSize, dither, group) {
    const udp = this.agent('Agent/UDP', flow.sender, {
      packetSize_: packetSize,
      ...(group && { dst_addr_: group, dst_port_: 0 }),
    });
    const traffic = this.make('new Application/Traffic/CBR');
    this.lines.push(...configure(traffic, { packetSize_: packetSize, rate_: rate, random_: Number(dither) }));
    this.schedule(flow, traffic, udp, flow.start / SECOND);
    return udp;
  }

  schedule(flow, application, agent, start) {
    this.lines.push(`${application} attach-agent ${agent}`, `$ns at ${start} "${application} start"`);
    if (flow.stop < this.network.duration) this.lines.push(`$ns at ${flow.stop / SECOND} "${application} stop"`);
  }

  cbr(flow, { rate, packetSize, jitter }) {
    const group = flow.multicast ? this.make('Node allocaddr') : undefined;
    const udp = this.stream(flow, rate, packetSize, jitter, group);
    for (const [node, start] of flow.receivers) {
      const sink = this.sink('Agent/LossMonitor', flow, node);
      this.lines.push(
        group ? `$ns at ${start / SECOND} "$node${node} join-group ${sink} ${group}"` : `$ns connect ${udp} ${sink}`,
      );
    }
  }

  tcp(flow, { variant, ecn, packetSize, maxWindow = 10_000, minTimeout, startWithin }) {
    const values = {
      packetSize_: packetSize - TCP_HEADER_BYTES,
      window_: maxWindow,
      ecn_: Number(ecn),
      minrto_: minTimeout / SECOND,
    };
    const sender = this.agent(TCP_AGENTS[variant], flow.sender, values);
    this.lines.push(`$ns connect ${sender} ${this.sink('Agent/TCPSink', flow, [...flow.receivers.keys()][0])}`);
    const start = `[$dice uniform ${flow.start / SECOND} ${(flow.start + startWithin) / SECOND}]`;
    this.schedule(flow, this.make('new Application/FTP'), sender, start);
  }

  rlm(flow, { layers, packetSize, maxJoinTimer, relaxation }) {
    this.lines.push(`set rlm_param(max) ${maxJoinTimer / SECOND}`, `set rlm_param(beta) ${relaxation}`);
    const control = this.make('Node allocaddr');
    const groups = layers.map(() => this.make('Node allocaddr'));
    layers.forEach((rate, index) => this.stream(flow, rate, packetSize, true, groups[index]));
    for (const [node, start] of flow.receivers) {
      const receiver = `rlm${flow.id}_${node}`;
      const aim = configure(`[$${receiver} set ctrl_]`, { dst_addr_: control, dst_port_: 0 });
      const type = this.measure ? 'MMG/watched' : 'MMG/ns';
      const begin = [`set ${receiver} [new ${type} $ns $node${node} ${control} [list ${groups.join(' ')}]]`, ...aim];
      if (this.measure) begin.push(`$${receiver} watch {${flow.id} ${node}}`);
      this.lines.push(`$ns at ${start / SECOND} {${begin.join('; ')}}`);
      this.atEnd.push(`puts "level ${flow.id} ${node} [$${receiver} set subscription_]"`);
    }
  }
}

/** Without `measure` nothing watches the queues or RLM's receivers, which is ns-2 at its fastest. */
export function ns2Script(network, { measure }) {
  const script = new Script(network, measure);
  const multicast = network.flows.some((flow) => flow.multicast);
  script.lines.push(
    // The ns-2 manual's advice for speed: packets carry only the headers in use.
    'remove-all-packet-headers',
    'add-packet-header Flags IP TCP RTP Message mcastCtrl CtrMcast Encap',
    `set ns [new Simulator${multicast ? ' -multicast on' : ''}]`,
    `$defaultRNG seed ${network.seed}`,
    `ns-random ${network.seed}`,
    'set dice [new RNG]',
    ...network.nodes.map(({ id }) => `set node${id} [$ns node]`),
  );
  for (const link of network.links) script.link(link);
  if (multicast) script.lines.push('DM set PruneTimeout 1e9', '$ns mrtproto DM {}');
  if (network.sessions.some(({ protocol }) => protocol.name === 'rlm')) script.lines.push(RLM_SUPPORT, RLM_WATCH);
  for (const flow of network.flows) {
    const { protocol, params } = network.sessions[flow.session];
    if (!['cbr', 'tcp', 'rlm'].includes(protocol.name)) throw new Error(`ns-2 has no ${protocol.name}`);
    script[protocol.name](flow, params);
  }
  return [
    ...script.lines,
    `$ns at ${network.warmup / SECOND} {\n${script.atWarmup.join('\n')}\n}`,
    `$ns at ${network.duration / SECOND} {\n${script.atEnd.join('\n')}\nexit 0\n}`,
    '$ns run\n',
  ].join('\n');
}
