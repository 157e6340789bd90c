import { FAVICON } from '../logo.ts';

const INSPECTOR_ORIGIN = 'https://stately.ai';

/** Stately's inspector is a page on their site, which takes its messages from the window that frames it. */
export const BRIDGE_PAGE = `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="color-scheme" content="light dark">
<title>Stately inspector · Layercast</title>
<link rel="icon" href="${FAVICON}">
<style>
  body { display: flex; flex-direction: column; height: 100vh; margin: 0; font: 14px system-ui, sans-serif; }
  p { margin: 12px 16px; }
  iframe { flex: 1; border: 0; }
  p:not([hidden]) + iframe { opacity: 0; }
</style>
<p>Loading the inspector from stately.ai. Without a connection, use <code>--live</code>, which works offline.</p>
<iframe title="Stately inspector"></iframe>
<script>
  const frame = document.querySelector('iframe');
  const messages = [];
  let sent;
  const flush = () => {
    while (sent < messages.length) frame.contentWindow.postMessage(messages[sent++], '${INSPECTOR_ORIGIN}');
  };
  addEventListener('message', ({ source, data }) => {
    if (source !== frame.contentWindow || data?.type !== '@statelyai.connected') return;
    document.querySelector('p').hidden = true;
    sent = 0;
    flush();
  });
  new WebSocket('ws://' + location.host).onmessage = ({ data }) => {
    const message = JSON.parse(data);
    if (message.type === 'layercast.restart') return location.reload();
    messages.push(message);
    flush();
  };
  frame.src = '${INSPECTOR_ORIGIN}/inspect';
</script>
</html>
`;
