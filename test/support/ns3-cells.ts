import { saturatedCell } from './cells.ts';
import { simulate } from './simulate.ts';

/**
 * Saturated cells, with what ns-3.37 gave: unicast IP packets in Mb/s, and the share of tries that failed. `stations`
 * are pairs of a count and a rate. The other keys are the flags of bench/ns3/cell.cc.
 */
export const NS3_CELLS = [
  { stations: [[1, 54]], direction: 'down', throughput: 30.51, failed: 0.0 },
  { stations: [[1, 6]], direction: 'down', throughput: 5.37, failed: 0.0 },
  {
    stations: [
      [3, 54],
      [1, 6],
    ],
    direction: 'down',
    throughput: 14.04,
    failed: 0.0,
  },
  {
    stations: [
      [1, 48],
      [1, 36],
      [1, 18],
      [1, 9],
    ],
    direction: 'down',
    packetSize: 200,
    throughput: 5.8,
    failed: 0.0,
  },
  { stations: [[8, 54]], direction: 'down', throughput: 30.46, failed: 0.0 },
  { stations: [[8, 6]], direction: 'down', throughput: 5.37, failed: 0.0 },
  { stations: [[1, 54]], direction: 'up', throughput: 30.44, failed: 0.0 },
  {
    stations: [
      [3, 54],
      [1, 6],
    ],
    direction: 'up',
    throughput: 12.63,
    failed: 0.229,
  },
  { stations: [[5, 54]], direction: 'up', throughput: 29.38, failed: 0.26 },
  { stations: [[10, 54]], direction: 'up', throughput: 27.87, failed: 0.364 },
  { stations: [[10, 6]], direction: 'up', throughput: 4.35, failed: 0.364 },
  { stations: [[30, 54]], direction: 'up', throughput: 24.38, failed: 0.537 },
  { stations: [[4, 24]], direction: 'both', packetSize: 1000, throughput: 14.68, failed: 0.259 },
  { stations: [[1, 54]], direction: 'down', loss: 0.3, throughput: 18.87, failed: 0.299 },
  { stations: [[5, 54]], direction: 'up', loss: 0.1, packetSize: 500, throughput: 15.58, failed: 0.304 },
  { stations: [[1, 54]], direction: 'down', multicast: 1.019, throughput: 24.89, failed: 0.0 },
  { stations: [[1, 54]], direction: 'down', multicast: 3.057, throughput: 13.6, failed: 0.0 },
  { stations: [[4, 36]], direction: 'down', multicast: 4, multicastRate: 12, throughput: 14.49, failed: 0.0 },
];

export function describeCell({ stations, direction, packetSize, loss, multicast, multicastRate = 6 }) {
  return [
    stations.map(([count, rate]) => `${count} × ${rate}`).join(' + '),
    direction === 'both' ? 'both ways' : direction,
    packetSize && `${packetSize} bytes`,
    loss && `${100 * loss}% loss`,
    multicast && `${multicast.toFixed(0)} Mb/s broadcast at ${multicastRate}`,
  ]
    .filter(Boolean)
    .join(', ');
}

/** The same two figures from Layercast. */
export function measureCell(cell, seconds, seed = 1) {
  const { summary } = simulate(saturatedCell(cell, seconds), { seed });
  const sum = (rows, figure) => rows.reduce((total, row) => total + row[figure], 0);
  const unicast = summary.receivers.filter(({ session }) => session !== 'group');
  const radio = summary.links.filter((link) => link.cell);
  const failures = sum(radio, 'retries') + sum(radio, 'channelLosses');
  return {
    throughput: sum(unicast, 'throughput') / 1e6,
    failed: failures / (failures + sum(radio, 'delivered')),
    summary,
  };
}
