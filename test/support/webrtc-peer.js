// One end of a video call in Chromium: node webrtc-peer.js CHROMIUM call|answer. It prints what it found as JSON.
// The page has no permissions and no ICE servers, and the two ends exchange their descriptions through files.
import { existsSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { chromium } from 'playwright-core';

const [executablePath, role] = process.argv.slice(2);
const browser = await chromium.launch({ executablePath });
const page = await browser.newPage();

await page.exposeFunction('put', (name, description) => {
  writeFileSync(`${name}.new`, JSON.stringify(description));
  renameSync(`${name}.new`, `${name}.json`);
});
await page.exposeFunction('take', async (name) => {
  while (!existsSync(`${name}.json`)) await sleep(50);
  return JSON.parse(readFileSync(`${name}.json`, 'utf8'));
});

const found = await page.evaluate(async (calls) => {
  const { put, take, document, RTCPeerConnection } = globalThis;
  const peer = new RTCPeerConnection();
  const until = async (what, isDone) => {
    for (const deadline = Date.now() + 40_000; !(await isDone()); await new Promise((go) => setTimeout(go, 50))) {
      if (Date.now() > deadline) throw new Error(`no ${what}: the call is ${peer.connectionState}`);
    }
  };
  const describe = async (name) => {
    await peer.setLocalDescription();
    await until('address', () => peer.iceGatheringState === 'complete');
    await put(name, peer.localDescription.toJSON());
  };
  const statistic = async (type) => [...(await peer.getStats()).values()].find((entry) => entry.type === type);

  if (calls) {
    const canvas = document.createElement('canvas');
    const pen = canvas.getContext('2d');
    setInterval(() => pen.fillRect(Math.random() * 300, Math.random() * 150, 5, 5), 50);
    peer.addTrack(canvas.captureStream(20).getTracks()[0]);
    await describe('offer');
    await peer.setRemoteDescription(await take('answer'));
    return take('seen');
  }
  await peer.setRemoteDescription(await take('offer'));
  await describe('answer');
  await until('picture', async () => (await statistic('inbound-rtp'))?.framesDecoded >= 20);
  const seen = { state: peer.connectionState, packets: (await statistic('inbound-rtp')).packetsReceived };
  await put('seen', seen);
  return seen;
}, role === 'call');

console.log(JSON.stringify(found));
await browser.close();
