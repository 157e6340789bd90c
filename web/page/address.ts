// The address holds the view, as in report.html#links?receiver=phone&t=61.5. A page from a file can change only its hash.
import { useEffect, useLayoutEffect, useState } from 'preact/hooks';

/** Browsers refuse a page that rewrites its address at every frame of a drag. */
const LEAST_MILLISECONDS_APART = 150;
/** The height at which the reader is taken to be reading. */
const READING_LINE = 120;
/** As a share of the window's height. */
const LOWEST_IN_SIGHT = 0.7;

let section = '';
let values = new URLSearchParams();
const listeners = new Set<() => void>();
let isStepPending = false;
let pause: ReturnType<typeof setTimeout> | undefined;
let isStale = false;

function read(): void {
  const [, name, query] = /^#?([^?]*)\??(.*)$/s.exec(location.hash) as RegExpExecArray;
  [section, values] = [name, new URLSearchParams(query)];
}
read();

export function addressOf(id: string): string {
  return `#${id}${values.size > 0 ? `?${values.toString().replaceAll('%2C', ',')}` : ''}`;
}

function rewrite(): void {
  isStale = false;
  history.replaceState({ top: scrollY }, '', addressOf(section));
}

function rewriteSoon(): void {
  if (isStepPending) return;
  if (pause !== undefined) return void (isStale = true);
  rewrite();
  pause = setTimeout(() => {
    pause = undefined;
    if (isStale) rewriteSoon();
  }, LEAST_MILLISECONDS_APART);
}

/** All that one click changes makes one step for Back. */
function beginStep(): void {
  if (isStepPending) return;
  rewrite();
  isStepPending = true;
  const before = addressOf(section);
  queueMicrotask(() => {
    isStepPending = false;
    if (addressOf(section) !== before) history.pushState(null, '', addressOf(section));
  });
}

/** A `step` is a change that Back undoes. The others, such as the cursor's, only follow along. */
export type Change = 'step' | 'follow';

export function setInAddress(key: string, value: string | undefined, change: Change = 'follow'): void {
  if ((values.get(key) ?? undefined) === value) return;
  if (change === 'step') beginStep();
  if (value === undefined) values.delete(key);
  else values.set(key, value);
  rewriteSoon();
  for (const listener of listeners) listener();
}

/** Like `useState`, for a part of the view. Anyone can edit an address, so the value may be any text. */
export function useAddress(key: string, change?: Change): [string | undefined, (value: string | undefined) => void] {
  const [, redraw] = useState(values.get(key));
  useLayoutEffect(() => {
    const listener = (): void => redraw(values.get(key));
    listener();
    listeners.add(listener);
    return () => void listeners.delete(listener);
  }, [key]);
  return [values.get(key) ?? undefined, (value) => setInAddress(key, value, change)];
}

/** Numbers with commas between them. One that is missing, or is no number, is undefined. */
export function numbersIn(text: string | undefined): (number | undefined)[] {
  return (text ?? '')
    .split(',')
    .map((part) => (part !== '' && Number.isFinite(Number(part)) ? Number(part) : undefined));
}

const glide = (): ScrollBehavior => (matchMedia('(prefers-reduced-motion)').matches ? 'instant' : 'smooth');

/** For what a tap has opened, which on a phone may lie below the screen. */
export function bringIntoSight(id: string): void {
  requestAnimationFrame(() => {
    const element = document.getElementById(id);
    const top = element?.getBoundingClientRect().top ?? 0;
    if (top > LOWEST_IN_SIGHT * innerHeight) element?.scrollIntoView({ behavior: glide() });
  });
}

/** Brings a section into view, and the keyboard's focus with it. */
export function goToSection(id: string): void {
  beginStep();
  section = id;
  // What the same click has picked may move the section.
  requestAnimationFrame(() => {
    const element = document.getElementById(id);
    element?.focus({ preventScroll: true });
    element?.scrollIntoView({ behavior: glide() });
  });
}

function followScroll(): void {
  const place = document.getElementById(section)?.getBoundingClientRect();
  // A section near the page's end never reaches the top.
  if (!place || place.bottom < READING_LINE || place.top > LOWEST_IN_SIGHT * innerHeight) {
    const sections = [...document.querySelectorAll('main > [id]')];
    section = sections.findLast((one) => one.getBoundingClientRect().top <= READING_LINE)?.id ?? '';
  }
  rewriteSoon();
}

function restoreScroll(): void {
  const [top, id] = [(history.state as { top?: number } | null)?.top, section];
  const scroll = (): void => (top === undefined ? document.getElementById(id)?.scrollIntoView() : scrollTo(0, top));
  // Charts take their size once they know their width.
  requestAnimationFrame(() => requestAnimationFrame(scroll));
}

/** Follows Back and Forward, and keeps the reader's place. The page is drawn too late for the browser to do that. */
export function useHistory(): void {
  useEffect(() => {
    history.scrollRestoration = 'manual';
    restoreScroll();
    let timer: ReturnType<typeof setTimeout> | undefined;
    addEventListener('scroll', () => {
      clearTimeout(timer);
      timer = setTimeout(followScroll, LEAST_MILLISECONDS_APART);
    });
    addEventListener('popstate', () => {
      clearTimeout(timer);
      isStale = false;
      read();
      for (const listener of listeners) listener();
      restoreScroll();
    });
  }, []);
}
