import { once } from 'node:events';
import type { ServerResponse } from 'node:http';

type Topic = 'results' | 'status';

/**
 * The open pages, as streams of server-sent events. Each message replaces the one before it on its topic, so a
 * page that comes late, or reads slowly, just gets the newest.
 */
export class Audience {
  private readonly newest = new Map<Topic, string>();
  /** What each page has been sent. */
  private readonly pages = new Map<ServerResponse, Map<Topic, string>>();

  get isEmpty(): boolean {
    return this.pages.size === 0;
  }

  admit(page: ServerResponse): void {
    page.writeHead(200, { 'content-type': 'text/event-stream' }).flushHeaders();
    this.pages.set(page, new Map());
    page.on('close', () => this.pages.delete(page)).on('drain', () => this.catchUp(page));
    this.catchUp(page);
  }

  tell(topic: Topic, line: string): void {
    this.newest.set(topic, line);
    for (const page of this.pages.keys()) if (!page.writableNeedDrain) this.catchUp(page);
  }

  /** Ends every stream. The promises settle as the last messages leave. */
  dismiss(): Promise<unknown>[] {
    return Array.from(this.pages.keys(), (page) => {
      this.catchUp(page);
      this.pages.delete(page);
      return once(page.end(), 'close');
    });
  }

  private catchUp(page: ServerResponse): void {
    const sent = this.pages.get(page);
    // The status goes last, because a page stops listening when it says that the run is over.
    for (const topic of ['results', 'status'] as const) {
      const line = this.newest.get(topic);
      if (sent === undefined || line === undefined || sent.get(topic) === line) continue;
      sent.set(topic, line);
      page.write(`event: ${topic}\ndata: ${line}\n\n`);
    }
  }
}
